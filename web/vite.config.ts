import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the built page work from any sub-path.
  base: "./",
  worker: { format: "es" },
  // Vite does not look inside workers, and would reload the page on meeting their imports later.
  optimizeDeps: { entries: ["index.html", "*/worker.ts"] },
});
