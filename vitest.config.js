import { defineConfig } from "vitest/config";

// Most tests wait for real processes: they can use every core, and a busy machine can make them slow.
export default defineConfig({
  test: {
    globalSetup: ["test/support/announce-skips.ts", "test/support/quiet-osv.ts"],
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 60_000 + 2000 * Number(process.env.FUZZ_SECONDS ?? 0),
    hookTimeout: 60_000,
  },
});
