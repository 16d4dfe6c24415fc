import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    // Most tests wait on a process that is starting up, on one core.
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: ["test/browser/**", "test/programs/**"],
          ...timeouts,
        },
      },
      { test: { name: "browser", include: ["test/browser/*.test.ts"], ...timeouts } },
      { test: { name: "programs", include: ["test/programs/*.test.ts"], testTimeout: 300_000, maxConcurrency: 3 } },
    ],
  },
});
