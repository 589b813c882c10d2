import { defineConfig } from "vite";
import { leanFont } from "./build/font.ts";
import { offline } from "./build/offline.ts";

export default defineConfig({
  // Relative addresses let any file host serve the site from any sub-path.
  base: "./",
  plugins: [leanFont(), offline()],
  // The lessons show the Rust modules that they teach.
  server: { fs: { allow: [".", "../crates"] } },
  build: {
    outDir: "../dist/site",
    emptyOutDir: true,
    target: "es2022",
    modulePreload: { polyfill: false },
    // The editor's commands import a parser library that the page never calls.
    rolldownOptions: {
      checks: { pluginTimings: false },
      treeshake: { moduleSideEffects: (id) => !id.includes("@lezer") },
    },
  },
});
