import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { withCheckedBinary } from "./scripts/checked.js";

/** Suites that need more than `npm ci`: Chromium, Redis, or the package registry. Each has its own script. */
const SEPARATE = ["browser", "cluster", "package"];

/** Tests that run a second time, on the checked build. */
const CHECKED_AGAIN = [
  "test/solver/{cases,exchanges,forms,properties}.test.ts",
  "test/tree/optimum.test.ts",
  "test/entropic/entropic.test.ts",
];

/** Tests run the build as users do, not a copy rewritten by Vite. */
const AS_BUILT = { server: { deps: { external: [/\/dist\//] } } };

export default defineConfig({
  test: {
    // Vitest would leave a core idle, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    projects: [
      {
        test: {
          ...AS_BUILT,
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [...SEPARATE, "kernels"].map((name) => `test/${name}/**`),
          testTimeout: 60_000,
        },
      },
      {
        plugins: [{ name: "checked-binary", enforce: "pre", transform: withCheckedBinary }],
        test: {
          name: "checked",
          include: ["test/kernels/**/*.test.ts", ...CHECKED_AGAIN],
          globalSetup: ["test/kernels/compile.ts"],
          setupFiles: ["test/kernels/name-frames.ts"],
          testTimeout: 120_000,
        },
      },
      ...SEPARATE.map((name) => ({
        test: {
          ...AS_BUILT,
          name,
          include: [`test/${name}/**/*.test.ts`],
          // Two files build the playground, and Vite allows one build of a project at a time.
          fileParallelism: name !== "browser",
          globalSetup: name === "cluster" ? [] : ["test/package/install.ts"],
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      })),
    ],
  },
});
