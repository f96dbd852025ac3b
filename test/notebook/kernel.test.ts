import { createHmac } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Dealer } from "zeromq";
import { LAUNCHER, spawnKernel } from "../../dist/notebook/kernel/kernel-process.js";
import { decode, encode } from "../../dist/notebook/kernel/wire.js";
import { isAlive, notebook, PATIENTLY, start, workspace } from "../support/workspace.js";

test("a kernel listens on loopback, and runs only what is signed", async () => {
  const space = workspace();
  const kernel = await spawnKernel(space.folder);
  const { ip, key, shell_port } = kernel.connection;
  const shell = new Dealer({ linger: 0 });
  try {
    shell.connect(`tcp://${ip}:${shell_port}`);
    const write = (name) => ({ code: `require("fs").writeFileSync("${name}", "")` });
    await shell.send(encode("another key", "execute_request", write("unsigned")).frames);
    await shell.send(encode(key, "execute_request", write("signed")).frames);
    const frames = await shell.receive();
    const body = Buffer.concat(frames.slice(2));
    expect(String(frames[1])).toBe(createHmac("sha256", key).update(body).digest("hex"));
    expect(decode("another key", frames)).toBeUndefined();
    expect(["signed", "unsigned"].map((name) => existsSync(space.path(name)))).toEqual([
      true,
      false,
    ]);
    expect(ip).toBe("127.0.0.1");
    if (process.platform === "linux") {
      const port = shell_port.toString(16).toUpperCase().padStart(4, "0");
      expect(readFileSync("/proc/net/tcp", "utf8")).toContain(`0100007F:${port} 00000000:0000 0A`);
    }
  } finally {
    shell.close();
    kernel.kill();
  }
});

test.each([
  [{ ip: "not-loopback.invalid", key: "k" }, /loopback only/],
  [{ ip: "127.0.0.1", key: "" }, /must be signed/],
])("the launcher refuses the connection %j", async (connection, message) => {
  const file = workspace().write("c.json", { transport: "tcp", ...connection });
  const { code, text } = await start(process.execPath, [LAUNCHER, file]).done;
  expect(code).toBe(1);
  expect(text).toMatch(message);
});

test.each(["SIGINT", "SIGKILL"])(
  "%s during --update leaves the notebook whole, and no kernel",
  async (signal) => {
    const busy = `require("fs").writeFileSync("../pid", String(process.pid)); await 0; for (;;);`;
    const space = workspace({ "notebooks/n.ipynb": notebook("console.log(1)", busy) });
    const before = space.read("notebooks/n.ipynb");
    const { child, done } = space.start(["run", "--update"], { TMPDIR: space.folder });
    await vi.waitFor(() => expect(space.read("pid")).toMatch(/^\d+$/), PATIENTLY);
    child.kill(signal);
    expect((await done).code).toBe(signal === "SIGINT" ? 130 : null);
    await vi.waitFor(() => expect(isAlive(Number(space.read("pid")))).toBe(false), PATIENTLY);
    expect(space.read("notebooks/n.ipynb")).toBe(before);
  },
);
