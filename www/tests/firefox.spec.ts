import { firefox } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, verdict } from "./helpers";
import { test } from "./hosts";
import { findProgram } from "./programs";
import { mainStory } from "./story";

test("the main story, a permalink and an embed work in Firefox", async ({ baseURL, folder, host }) => {
  test.slow();
  // This channel drives a stock Firefox, over WebDriver BiDi.
  const executablePath = process.env.FIREFOX ?? findProgram("firefox-esr", "firefox");
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath, args: [] });
  try {
    const page = await browser.newPage();
    await mainStory(page, baseURL);

    await page.getByRole("button", { name: "Share" }).click();
    await expect.poll(() => page.evaluate(() => location.hash)).toMatch(/^#v1=/);
    const link = await page.evaluate(() => location.href);
    const reader = await browser.newPage();
    await reader.goto(link);
    await expect(verdict(reader)).toHaveText(/^Not bisimilar/);

    const notes = `<script src="${baseURL}twinstack.js"></script><twinstack-playground example="example-1"></twinstack-playground>`;
    writeFileSync(join(folder, "index.html"), `<!doctype html>${notes}`);
    await reader.goto(host.url);
    await expect(verdict(reader)).toHaveText(/^Bisimilar/);
  } finally {
    await browser.close();
  }
});
