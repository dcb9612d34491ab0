import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/global-setup.ts"],
    // Many tests run a real compiler. The limit only stops a hang; it measures nothing.
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
