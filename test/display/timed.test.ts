import { timed } from "greenbook";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

test("timed gives a task's result, and the processor time that passed until it was done", async () => {
  const used = { user: 1e6, system: 0 };
  vi.spyOn(process, "cpuUsage").mockImplementation(() => ({ ...used }));
  const task = async () => {
    await null;
    Object.assign(used, { user: 3e6, system: 5e5 });
    return "done";
  };
  expect(await timed(task)).toEqual({ result: "done", seconds: 2.5 });
});

test("a task's error is passed on", async () => {
  await expect(timed(() => Promise.reject(new Error("no")))).rejects.toThrow("no");
});
