import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { editor, editorText, expect, expectAccessible, openSource, panel, setText, settled, verdict } from "./helpers";
import { test as base } from "./hosts";

const rules = "X -a-> X X\nY -a-> Y\ncheck X ~ Y";
const element = (attributes = "", text = rules) => `<twinstack-playground ${attributes}>${text}</twinstack-playground>`;
const html = (head, body) => `<!doctype html><html lang="en"><meta charset="utf-8"><title>Notes</title>${head}<body>${body}`;

/** `notes` opens a page of another origin that loads the script, and returns its embeds. */
const test = base.extend({
  notes: ({ page, baseURL, folder, host }, use) =>
    use(async (body, head = `<script src="${baseURL}twinstack.js"></script>`) => {
      writeFileSync(join(folder, "index.html"), html(head, body));
      await page.goto(host.url);
      return page.locator("twinstack-playground");
    }),
});

test("rules come from the text, a file or the gallery", async ({ notes, folder }) => {
  writeFileSync(join(folder, "rules.ppda"), Buffer.from("\ufeffFile -a-> eps\ncheck File ~ File File", "utf16le"));
  const indented = `\n    <pre>\n    ${rules.replaceAll("\n", "\n    ")}\n    </pre>\n  `;
  const all = await notes(element("", indented) + element('src="rules.ppda"') + element('example="example-1"') + element('src="lost.ppda"'));
  const expected = [/^Bisimilar\. X and Y/, /^Not bisimilar\. File/, /^Bisimilar\. p/];
  for (const [index, says] of expected.entries()) {
    await all.nth(index).scrollIntoViewIfNeeded();
    await expect(verdict(all.nth(index))).toHaveText(says);
  }
  expect(await editorText(all.first())).toBe(rules);
  await all.last().scrollIntoViewIfNeeded();
  await expect(all.last().getByRole("alert")).toHaveText(/lost\.ppda.*404/);
});

test("attributes choose the view, the query, the theme and read-only", async ({ page, notes }) => {
  const embed = await notes(element('view="reduced" query="2" theme="dark" readonly', `${rules}\ncheck X ~ eps`));
  await expect(verdict(embed)).toHaveText(/^Not bisimilar/);
  await expect(panel(embed)).toHaveAttribute("data-view", "reduced");
  await expect(embed.locator(".twinstack")).toHaveCSS("background-color", "rgb(23, 24, 28)");
  await editor(embed).click();
  await page.keyboard.type("typed");
  await expect(editor(embed)).not.toContainText("typed");
  await settled(embed);
  await expectAccessible(page);
});

test("an exercise hides the verdict until the reader asks, and again after Reset", async ({ notes }) => {
  const embed = await notes(element("hide-verdict", `${rules}\ncheck X ~ eps`));
  for (let round = 0; round < 2; round++) {
    await expect(verdict(embed)).toHaveText("Your turn. Are X and Y bisimilar?");
    await settled(embed);
    await expect(embed.locator("[data-verdict], .view")).toHaveCount(0);
    await embed.getByRole("button", { name: "Show the verdict" }).click();
    await expect(verdict(embed)).toHaveText(/^Bisimilar/);
    await expect(panel(embed)).toBeVisible();
    await embed.getByRole("button", { name: "Reset", exact: true }).click();
  }
});

test("the playground opens with the reader's edits, Reset undoes them, and the host is left alone", async ({ page, notes, host, baseURL }) => {
  const embed = await notes(element());
  await setText(page, "Edited -a-> eps\ncheck Edited ~ eps", embed);
  await expect(verdict(embed)).toHaveText(/^Not bisimilar/);
  const opening = page.context().waitForEvent("page");
  await embed.getByRole("link", { name: "Open in the playground" }).click();
  const playground = await opening;
  await expect(verdict(playground)).toHaveText(/^Not bisimilar\. Edited/);
  expect(playground.url()).toContain(`${baseURL}index.html#v1=`);

  await embed.getByRole("button", { name: "Reset", exact: true }).click();
  await expect(verdict(embed)).toHaveText(/^Bisimilar/);
  expect(await page.evaluate(() => [location.href, history.state, localStorage.length])).toEqual([host.url, null, 0]);
});

test("it works from disk with no network", async ({ page, context, folder }) => {
  copyFileSync(new URL("../dist/twinstack.js", import.meta.url), join(folder, "twinstack.js"));
  writeFileSync(join(folder, "notes.html"), html('<script src="twinstack.js"></script>', element('example="example-1" view="unfolding"')));
  await context.setOffline(true);
  await page.goto(pathToFileURL(join(folder, "notes.html")).href);
  await expect(verdict(page)).toHaveText(/^Bisimilar/);
  await expect(panel(page).locator("[data-id][role=button]").first()).toBeVisible();
});

test("it works under the documented content security policy, and says what a stricter one lacks", async ({ page, notes, host, baseURL }) => {
  const scripts = `default-src 'none'; script-src ${new URL(baseURL).origin} 'wasm-unsafe-eval'`;
  await page.addInitScript(() => {
    window.violations = [];
    addEventListener("securitypolicyviolation", (event) => window.violations.push(event.violatedDirective), true);
  });
  host.headers["content-security-policy"] = `${scripts}; worker-src blob:`;
  const embed = await notes(element('example="example-1" view="unfolding"'));
  await expect(verdict(embed)).toHaveText(/^Bisimilar/);
  await expect(panel(embed).locator("[data-id][role=button]").first()).toBeVisible();
  await expect(embed.locator(".cm-scroller")).toHaveCSS("display", "flex");
  expect(await page.evaluate(() => window.violations)).toEqual([]);

  host.headers["content-security-policy"] = scripts;
  await page.reload();
  await expect(verdict(embed)).toHaveText(/^Unknown.*worker-src blob:/);
});

test("styles and keys do not cross the border", async ({ page, notes }) => {
  const hostile = `<style>html { font-size: 40px; --ink: red } body * { color: red !important; letter-spacing: 9px !important;
    text-transform: uppercase !important } button { display: none }</style>`;
  const listener = "<script>keys = []; for (const type of ['keydown', 'keyup']) addEventListener(type, (event) => keys.push(event.key))</script>";
  const embed = await notes(`${hostile}${listener}<p class="warning twinstack">Host</p>${element()}`);
  await expect(verdict(embed)).toHaveCSS("color", "rgb(31, 29, 26)");
  await expect(verdict(embed)).toHaveCSS("letter-spacing", "normal");
  await expect(verdict(embed)).toHaveCSS("text-transform", "none");
  await expect(verdict(embed)).toHaveCSS("font-size", "17px");
  await expect(page.getByText("Host")).toHaveCSS("background-color", "rgba(0, 0, 0, 0)");
  expect(await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length)).toBe(1);

  await editor(embed).press("ArrowRight");
  await embed.getByRole("tab").first().press("ArrowRight");
  await page.getByText("Host").click();
  await page.keyboard.press("h");
  expect(await page.evaluate(() => window.keys)).toEqual(["h", "h"]);
});

test("twenty share one download and a few workers, and start when scrolled into view", async ({ page, notes }) => {
  const requests = [];
  page.on("request", (request) => /\.(js|wasm|xz)$/.test(request.url()) && requests.push(request.url()));
  const all = await notes(`<p style="height: 1000px"></p>${element()}`.repeat(20));
  await expect(all.first().locator("pre")).toHaveText(rules);
  expect(page.workers()).toHaveLength(0);
  for (let index = 0; index < 20; index++) {
    await expect(all.locator(".playground")).toHaveCount(index);
    await all.nth(index).evaluate((embed) => embed.scrollIntoView());
    await expect(verdict(all.nth(index))).toHaveText(/^Bisimilar/);
  }
  expect(requests).toHaveLength(1);
  expect(page.workers().length).toBeLessThanOrEqual(4);
});

test("an element that a script adds, changes and moves keeps up", async ({ page, notes }) => {
  const embed = await notes("<main></main>");
  await page.evaluate((text) => (document.body.appendChild(document.createElement("twinstack-playground")).textContent = text), rules);
  await expect(verdict(embed)).toHaveText(/^Bisimilar\. X/);
  await embed.evaluate((embed) => embed.setAttribute("example", "example-1"));
  await expect(verdict(embed)).toHaveText(/^Bisimilar\. p/);
  await setText(page, "Edited -a-> eps", embed);
  await embed.evaluate((embed) => document.querySelector("main").append(embed));
  await expect(editor(embed)).toHaveText("Edited -a-> eps");
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });
  test("the rules show as text", async ({ notes }) => {
    const embed = await notes(element("", `<pre>${rules}</pre>`));
    expect(await embed.innerText()).toBe(rules);
  });
});

test("both snippets of the Embed button work, and the iframe reports its height", async ({ page, notes }) => {
  const awkward = '"</pre>&lt;" -a-> eps\n\n\ncheck "</pre>&lt;" ~ eps';
  await openSource(page, awkward);
  await page.getByRole("button", { name: "Embed" }).click();
  const script = await page.getByRole("textbox", { name: "Script and element" }).inputValue();
  await page.getByLabel("Hide the verdict").check();
  const iframe = await page.getByRole("textbox", { name: "Iframe" }).inputValue();

  const embed = await notes(script, "");
  await expect(verdict(embed)).toHaveText(/^Not bisimilar/);
  expect(await editorText(embed)).toBe(awkward);

  await notes(iframe, "<script>addEventListener('message', ({ data }) => data.type === 'twinstack:height' && (window.height = data.height))</script>");
  const frame = page.frameLocator("iframe");
  const mismatch = async () => Math.abs((await page.evaluate(() => window.height)) - (await frame.locator("main").boundingBox()).height);
  await expect(verdict(frame)).toHaveText(/^Your turn/);
  await expect.poll(mismatch).toBeLessThan(1);
  await frame.getByRole("button", { name: "Show the verdict" }).click();
  await expect(panel(frame)).toBeVisible();
  await expect.poll(mismatch).toBeLessThan(1);
});
