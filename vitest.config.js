import { defineConfig } from "vitest/config";

// Tests run the compiled library, untransformed: worker threads and kernels need it anyway.
// The time-outs only end a hung test; no test measures speed.
const shared = {
  server: { deps: { external: [/\/dist\//] } },
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

export default defineConfig({
  test: {
    // By default one core stays idle, which is half of a small machine.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          ...shared,
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/interop"],
        },
      },
      // One at a time: packing rebuilds dist/ if it is out of date.
      {
        test: {
          ...shared,
          name: "interop",
          include: ["test/interop/*.test.ts"],
          fileParallelism: false,
        },
      },
    ],
  },
});
