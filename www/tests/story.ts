import type { Page } from "@playwright/test";
import { editor, expect, openView, panel, verdict } from "./helpers";

/** Types over the digit that follows `before` in the rule for pX. */
async function retype(page: Page, before: string, digit: string) {
  const line = editor(page).locator(".cm-line", { hasText: /^pX/ });
  await line.click();
  await page.keyboard.press("Home");
  const column = (await line.textContent()).indexOf(before) + before.length;
  for (let step = 0; step < column; step++) await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Delete");
  await page.keyboard.type(digit);
}

/** What a new user does first. It runs in each browser. */
export async function mainStory(page: Page, address: string) {
  await page.goto(address);
  await expect(verdict(page)).toHaveText(/^Bisimilar\. p\sX\sZ and r\sX /);
  await expect(page.locator(".provenance")).toHaveText(/^Decided by .* the checker accepted the proof/);
  await expect(panel(page).locator('[data-figure="grid"]')).toBeVisible();
  await expect(await openView(page, "reduced")).toContainText("143");
  await openView(page, "grid");

  await retype(page, "-> 0.", "4");
  await expect(page.getByRole("list", { name: "Mistakes and warnings" })).toContainText(/sum to (9\/10|0\.9)/);
  await expect(editor(page).locator(".cm-line:has(.cm-lintRange-error)")).toHaveText(/^pX/);
  await expect(verdict(page)).toHaveText(/^No verdict/);

  await retype(page, "+ 0.", "6");
  await expect(verdict(page)).toHaveText(/^Not bisimilar\..* depth 2\./);
  await expect(editor(page).locator(".cm-lintRange-error")).toHaveCount(0);
}
