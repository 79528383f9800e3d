import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // One more than there are cores, because the fault tests spend most of their time waiting.
    maxWorkers: Math.min(8, availableParallelism() + 1),
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
