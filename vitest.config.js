import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/helpers/setup.js"],
    tags: [{ name: "sweep", description: "The same behaviour on further compilers and inputs." }],
    // The tests run real compilers, on machines of any speed.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
    expect: { poll: { timeout: 60_000 } },
  },
});
