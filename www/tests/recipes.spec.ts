/** Builds the documents of docs/recipes.md from that page's own text, and reads them in the browser. */
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { editor, editorText, expect, expectAccessible, panel, setText, settled, verdict } from "./helpers";
import { test } from "./hosts";

const www = join(import.meta.dirname, "..");
const recipes = readFileSync(join(www, "../docs/recipes.md"), "utf8");
const files = new Map(Array.from(recipes.matchAll(/^`(\S+)`:\n\n(`{3,})\w+\n(.*?)^\2$/gms), ([, name, , text]) => [name, text]));

function write(folder, name, text = files.get(name)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

const copySite = (folder) => cpSync(join(www, "dist"), join(folder, "twinstack"), { recursive: true });

test("plain HTML works served and from disk", async ({ page, folder, host }) => {
  copySite(folder);
  write(folder, "notes.html");
  for (const address of [`${host.url}notes.html`, pathToFileURL(join(folder, "notes.html")).href]) {
    await page.goto(address);
    await expect(verdict(page)).toHaveText(/^Bisimilar/);
  }
});

test("an mdBook chapter keeps its rules, and its arrow keys", async ({ page, folder, host }) => {
  copySite(join(folder, "src"));
  write(folder, "theme/head.hbs");
  write(folder, "src/walks.md");
  write(folder, "book.toml", '[book]\ntitle = "Notes"\n');
  write(folder, "src/SUMMARY.md", "- [Walks](walks.md)\n- [Next](part/next.md)\n");
  write(folder, "src/part/next.md", files.get("src/walks.md").replace("X ~ Y'", "X ~ Y' Y'"));
  execFileSync("mdbook", ["build"], { cwd: folder, stdio: "pipe" });

  await page.goto(`${host.url}book/walks.html`);
  await expect(verdict(page)).toHaveText(/^Bisimilar/);
  expect(await editorText(page)).toBe(/```text\n(.*?)\n```/s.exec(files.get("src/walks.md"))[1]);
  await expect(page.getByRole("link", { name: "Open in the playground" })).toHaveAttribute("href", /book\/twinstack\/index\.html#v1=/);

  // mdBook also listens for s, / and ?.
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type(" # s/?");
  await page.keyboard.press("ArrowRight");
  await settled(page);
  await page.getByRole("tab").first().press("ArrowRight");
  expect(await editorText(page)).toMatch(/# s\/\?$/);
  expect(page.url()).toBe(`${host.url}book/walks.html`);

  await page.locator("main h1").click({ position: { x: 500, y: 10 } });
  await page.keyboard.press("ArrowRight");
  await expect(page).toHaveURL(/part\/next\.html/);
  await expect(verdict(page)).toHaveText(/^Not bisimilar/);
});

test("a reveal.js slide is live, and keeps its keys", async ({ page, folder, host }) => {
  copySite(folder);
  cpSync(join(www, "node_modules/reveal.js/dist"), join(folder, "reveal"), { recursive: true });
  write(folder, "slides.html");
  const slide = () => page.evaluate(() => window.Reveal.getIndices().h);

  await page.goto(`${host.url}slides.html`);
  await expect(page.locator(".reveal.ready")).toBeVisible();
  await page.keyboard.press("ArrowRight");
  await expect(verdict(page)).toHaveText(/^Bisimilar/);
  await settled(page);

  // The slide is scaled, and a click must still land on its cell.
  await page.locator('[data-id="1,2"]').click();
  await expect(verdict(page)).toHaveText(/^Not bisimilar/);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Space");
  await expect(verdict(page)).toHaveText(/^Bisimilar/);
  await setText(page, "X -b-> eps\nY -f-> eps\n");
  await page.keyboard.type("check X ~ Y ");
  await expect(verdict(page)).toHaveText(/^Not bisimilar/);
  expect(await slide()).toBe(1);

  await page.mouse.click(3, 3);
  await page.keyboard.press("ArrowRight");
  await expect.poll(slide).toBe(2);
});

test("a sandboxed iframe on another origin works, and grows with its content", async ({ page, folder, host, baseURL }) => {
  const frame = files
    .get("course.html")
    .replace("https://example.org/twinstack/", baseURL)
    .replace("<iframe", '<iframe sandbox="allow-scripts allow-same-origin allow-downloads allow-popups"');
  write(folder, "resize.js");
  write(folder, "index.html", `<!doctype html><script src="resize.js"></script>${frame}`);
  await page.goto(host.url);

  const inside = page.frameLocator("iframe").locator("body");
  await inside.getByRole("button", { name: /verdict/i }).click();
  await expect(verdict(inside)).toHaveText(/^Bisimilar/);
  await settled(inside);
  const spare = () => inside.evaluate(() => Math.abs(innerHeight - document.querySelector("main").getBoundingClientRect().height));
  await expect.poll(spare).toBeLessThan(2);

  await inside.getByRole("button", { name: "Export" }).click();
  const saved = page.waitForEvent("download");
  await inside.locator('[data-file="grid.svg"]').click();
  expect((await saved).suggestedFilename()).toBe("grid.svg");
});

test("every example of the sample notes says what the text claims", async ({ page }) => {
  const claims = [
    ["proof", /^Bisimilar/],
    ["formula", /^Not bisimilar/],
    ["grid", /^Bisimilar/],
    ["reduced", /^Bisimilar/],
    ["grid", /^Bisimilar/],
    ["game", /^Not bisimilar/],
  ];
  await page.goto("notes.html");
  const embeds = page.locator("twinstack-playground");
  await expect(embeds).toHaveCount(claims.length);
  for (const [index, [view, answer]] of claims.entries()) {
    const embed = embeds.nth(index);
    await embed.scrollIntoViewIfNeeded();
    if ((await embed.getAttribute("hide-verdict")) !== null) await embed.getByRole("button", { name: /verdict/i }).click();
    await expect(verdict(embed)).toHaveText(answer);
    await expect(panel(embed)).toHaveAttribute("data-view", view);
    await settled(embed);
  }
  await expectAccessible(page);
});
