import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/support/browser";

export default defineConfig({
  testDir: "tests",
  globalSetup: "./tests/support/setup.ts",
  workers: 1,
  // Generous, so that a loaded machine is slow and not red. Speed is the benchmark's business.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  forbidOnly: true,
  use: {
    // The set-up puts the address here before the workers read this file.
    baseURL: process.env.DETENT_SITE,
    viewport: { width: 1366, height: 768 },
    serviceWorkers: "block",
    launchOptions,
  },
});
