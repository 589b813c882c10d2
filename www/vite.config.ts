import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let any file host serve the site from any sub-path.
  base: "./",
  build: { outDir: "../dist/site", emptyOutDir: true, target: "es2022", modulePreload: { polyfill: false } },
});
