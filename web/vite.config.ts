import { fileURLToPath } from "node:url";
import { defineConfig, normalizePath, type Plugin } from "vite";

const inProject = (path: string): string => normalizePath(fileURLToPath(new URL(`../${path}`, import.meta.url)));

/** The page takes the readers and reports from source. They must use the built solver, and its class of errors. */
function builtCore(): Plugin {
  const sources = [inProject("src/index.ts"), inProject("src/errors.ts")];
  return {
    name: "built-core",
    enforce: "pre",
    async resolveId(path, importer) {
      const found = /^\..*\/(index|errors)\.js$/.test(path) && (await this.resolve(path, importer));
      return found && sources.includes(found.id) ? inProject("dist/index.js") : undefined;
    },
  };
}

export default defineConfig({
  // Relative addresses let the built page work from any sub-path.
  base: "./",
  plugins: [builtCore()],
  worker: { format: "es", plugins: () => [builtCore()] },
  // Vite does not look inside workers, and would reload the page on meeting their imports later.
  optimizeDeps: { entries: ["index.html", "*/worker.ts"] },
});
