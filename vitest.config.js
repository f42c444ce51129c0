import { defineConfig } from "vitest/config";

// Most tests start real processes, which a busy machine can make slow.
export default defineConfig({
  test: {
    globalSetup: "test/support/announce-skips.ts",
    include: ["test/**/*.test.{ts,tsx}"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
