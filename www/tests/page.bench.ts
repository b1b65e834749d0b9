/** How quickly the page answers, and whether it ever stalls. Run it on a quiet machine, with the release wasm. */
import { writeFileSync } from "node:fs";
import { editor, expect, openExample, openSource, openView, settled, test, verdict } from "./helpers";
import { firstLoad, gzipped, total } from "./sizes";
import { exampleNames, longText } from "./texts";

const KEYSTROKES = 7;
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** Runs in the page. Times each key until the verdict changes, and until the frame after nothing is busy. */
function instrument() {
  window.longTasks = [];
  new PerformanceObserver((list) => window.longTasks.push(...list.getEntries().map(({ duration }) => duration))).observe({ type: "longtask" });
  addEventListener(
    "keydown",
    ({ timeStamp }) => {
      window.timed = new Promise((resolve) => {
        let [started, verdict] = [false, 0];
        const observer = new MutationObserver(() => {
          const working = document.querySelector(".results").dataset.working;
          started ||= working === "selected";
          if (!started || working === "selected") return;
          verdict ||= performance.now() - timeStamp;
          if (document.querySelector(".view [aria-busy=true]")) return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve({ verdict, picture: performance.now() - timeStamp })));
        });
        observer.observe(document.body, { attributes: true, childList: true, subtree: true });
      });
    },
    true,
  );
}

const longestTask = (page) => page.evaluate(() => Math.max(0, ...window.longTasks.splice(0)));

test.beforeEach(({ page }) => page.addInitScript(instrument));

test("from a keystroke to the verdict and the picture, on every example", async ({ page }) => {
  const rows = {};
  // A browser's very first page also pays for starting the browser.
  await openExample(page, "example-1");
  for (const name of exampleNames) {
    await openExample(page, name);
    const loading = await longestTask(page);
    await editor(page).press("ControlOrMeta+End");
    const times = [];
    for (let key = 0; key < KEYSTROKES; key++) {
      await page.keyboard.press("Space");
      times.push(await page.evaluate(() => window.timed));
      await settled(page);
    }
    const of = (part) => Math.round(median(times.map((time) => time[part])));
    rows[name] = { "verdict ms": of("verdict"), "picture ms": of("picture"), "long task, load": loading, "long task, typing": await longestTask(page) };
  }
  console.log(`Medians of ${KEYSTROKES} keystrokes; the target is 100 ms. A long task is one over 50 ms, and 0 means none.`);
  console.table(rows);
});

test("the main thread under 100,000 rules", async ({ page, context }) => {
  const rows = {};
  const step = async (name, act) => {
    await longestTask(page);
    await act();
    await expect(verdict(page)).toHaveText(/^(Bisimilar|Not bisimilar)/, { timeout: 60_000 });
    await settled(page);
    await page.waitForTimeout(500);
    rows[name] = { "long task": await longestTask(page) };
  };
  const text = `check S0 ~ S1\n${longText(100_000)}`;
  // Playwright would decode a buffer on the page's main thread.
  const file = test.info().outputPath("long.ppda");
  writeFileSync(file, text);
  await openSource(page, "");
  await step("open the file", () => page.locator("input[type=file]").setInputFiles(file));
  await step("go to its end", () => editor(page).press("ControlOrMeta+End"));
  await step("type a rule", () => page.keyboard.type("S5 -a-> S6", { delay: 80 }));
  await step("reload the draft", () => page.reload());

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await openSource(page, "");
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.waitForTimeout(500);
  await step("paste it", () => editor(page).press("ControlOrMeta+v"));

  // Fourteen outcomes have 2^14 subsets, each with a rule for each of its elements.
  const outcomes = Array.from({ length: 14 }, (_, index) => `Y${index}`).join(" | ");
  await openSource(page, `X -a-> ${outcomes}\ncheck X ~ X X`);
  await step("show a reduction of that size", async () => expect(await openView(page, "reduced")).toContainText(/\d{3},?\d{3}/));
  await step("scroll to its end", () => page.getByRole("group", { name: "Rules of the reduced PDA" }).press("End"));
  await step("type beside it", async () => {
    await editor(page).press("ControlOrMeta+End");
    await page.keyboard.type(" X X", { delay: 150 });
  });
  await step("open it in the editor", () => page.getByRole("button", { name: "Open in editor" }).click());
  console.table(rows);
});

test("sizes, gzipped", async ({ page, baseURL }) => {
  const sizes = await firstLoad(page, baseURL);
  console.table({ ...sizes, "first load": total(sizes), "twinstack.js": gzipped("twinstack.js") });
});
