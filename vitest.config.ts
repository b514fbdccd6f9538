import { defineConfig } from "vitest/config";

// The limits only stop a hang. No test asserts how long something takes.
const timeouts = { unit: 60_000, real: 180_000, browser: 180_000, package: 600_000, spark: 900_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    // Vitest leaves one core free, which is half of a small machine.
    maxWorkers: "100%",
    projects: Object.entries(timeouts).map(([name, timeout]) => ({
      test: {
        name,
        include: [`test/${name}/**/*.test.ts`],
        testTimeout: timeout,
        hookTimeout: timeout,
        fileParallelism: name !== "spark",
        // Loading the source anew for each file is slow. So files share their modules, and a test must undo what it changes.
        isolate: false,
        restoreMocks: true,
        unstubEnvs: true,
      },
    })),
  },
});
