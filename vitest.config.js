import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/helpers/setup.js"],
    tags: [{ name: "sweep", description: "Further compilers and inputs, and tests that wait." }],
    // The tests run real compilers, on machines of any speed.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: Math.max(2, availableParallelism()),
    expect: { poll: { timeout: 60_000 } },
  },
});
