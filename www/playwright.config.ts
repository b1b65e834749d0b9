import { defineConfig } from "@playwright/test";
import { findProgram } from "./tests/programs";

const port = Number(process.env.TWINSTACK_TEST_PORT ?? 4180);
// A sub-path, so that every test also shows that the site needs no particular place on its host.
const base = "/courses/twinstack/";
const baseURL = `http://127.0.0.1:${port}${base}`;

export default defineConfig({
  testDir: "tests",
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    baseURL,
    viewport: { width: 1280, height: 800 },
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome"),
      args: ["--disable-gpu", "--disable-quic"],
    },
  },
  projects: [
    { name: "chromium", testMatch: "**/*.spec.ts" },
    { name: "bench", testMatch: "**/*.bench.ts", timeout: 600_000 },
  ],
  webServer: {
    command: `npm run build && npx vite preview --host 127.0.0.1 --port ${port} --strictPort --base ${base}`,
    url: baseURL,
    timeout: 180_000,
  },
});
