import { defineConfig } from "vitest/config";

/** Suites that need more than `npm ci`: Chromium, Redis, or the package registry. Each has its own script. */
const SEPARATE = ["browser", "cluster", "package"];

export default defineConfig({
  test: {
    // Tests run the build as users do, not a copy rewritten by Vite.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["test/**/*.test.ts"], exclude: SEPARATE.map((name) => `test/${name}/**`) },
      },
      ...SEPARATE.map((name) => ({
        extends: true as const,
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          globalSetup: name === "cluster" ? [] : ["test/package/install.ts"],
          testTimeout: 180_000,
          hookTimeout: 180_000,
        },
      })),
    ],
  },
});
