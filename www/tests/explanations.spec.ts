import { steps } from "../src/tour/steps";
import { editor, expect, expectAccessible, openExample, openSource, openView, panel, settled, test, verdict } from "./helpers";
import { endless, exampleText } from "./texts";

const example1 = (query) => exampleText("example-1").replace(/^check .*/m, `check ${query}`);
const button = (page, name) => panel(page).getByRole("button", { name, exact: true });

/** Makes the user's next move: the hinted one, or else the first that is legal. */
async function move(page, hinted) {
  if (hinted) await button(page, "Hint").click();
  const options = panel(page).locator(".game-option", hinted ? { has: page.locator(".game-tag") } : {});
  const [side] = await panel(page).locator(".game-side", { has: page.locator(".game-option") }).all();
  if (await options.first().locator("input").count()) {
    for (const box of await (hinted ? options : side.locator(".game-option")).locator("input").all()) await box.check();
    await button(page, "Play this subset").click();
  } else {
    await options.first().click();
  }
  await settled(page);
}

async function playOut(page, hinted) {
  const ending = panel(page).locator(".game-ending");
  for (let moves = 0; moves < 60 && !(await ending.count()); moves++) await move(page, hinted);
  return ending;
}

test("a difference is said in a sentence, and set as a formula", async ({ page }) => {
  await openSource(page, "X -a-> 1/2: X X + 1/2: eps\nY -a-> 3/5: Y Y + 2/5: eps\ncheck X ~ Y");
  await expect(page.locator(".formula-sentence")).toContainText(/1\/2.*(2|3)\/5/);
  const view = await openView(page, "formula");
  await expect(view).toContainText("Its depth is 2");
  await expect(view.locator(".formula-lines")).toContainText("⟨a⟩");
});

test("a difference too deep for a formula says so, with the engine's reason", async ({ page }) => {
  await openSource(page, "X -a-> eps\ncheck X^1000000000 ~ X^1000000001");
  await expect(verdict(page)).toHaveText(/^Not bisimilar/);
  await expect(await openView(page, "formula")).toContainText("No formula is shown");
});

test("as Attacker, the hints win within the depth", async ({ page }) => {
  await openSource(page, example1("pXXZ ~ qXXZ"));
  const view = await openView(page, "game");
  await expect(await playOut(page, true)).toContainText("Attacker wins, and that is you");
  expect(await view.locator(".game-history ol").count()).toBeLessThanOrEqual(3);
  await expectAccessible(page);

  await button(page, "Undo").click();
  await expect(view.locator(".game-ending")).toHaveCount(0);
  await button(page, "Start again").click();
  await expect(view.locator(".game-prompt")).toContainText("Round 1, step 1 of 3");
});

test("as Defender, the user loses a pair that differs and holds one that does not", async ({ page }) => {
  await openSource(page, example1("pXXZ ~ qXXZ"));
  await openView(page, "game");
  await button(page, "Defender").click();
  await settled(page);
  await expect(await playOut(page, true)).toContainText("Attacker wins.");

  await openExample(page, "dice");
  await openView(page, "game");
  await button(page, "Defender").click();
  await settled(page);
  await expect(await playOut(page, true)).toContainText("Defender wins, and that is you");
});

test("the program never loses a bisimilar pair", async ({ page }) => {
  await openExample(page, "dice");
  await openView(page, "game");
  await expect(await playOut(page, false)).toContainText("Defender wins.");
});

test("the game's position shows on the grid and in the reduced PDA, and survives the visit", async ({ page }) => {
  await openExample(page, "example-1");
  await openView(page, "game");
  await move(page, false);
  await button(page, "on the grid").click();
  await expect(panel(page)).toContainText(/game/);
  await expect(await openView(page, "reduced")).toContainText("the game’s current round");
  await expect(await openView(page, "game")).toContainText("Round 1, step 2 of 3");
});

test("on an unknown query the game says how far its play is guaranteed", async ({ page }) => {
  test.setTimeout(120_000);
  await page.goto(`index.html#src=${encodeURIComponent(endless)}`);
  await expect(verdict(page)).toHaveText(/^Unknown/, { timeout: 60_000 });
  await page.locator('[data-views~="game"]').click();
  await expect(panel(page).locator(".game-outlook")).toContainText(/\d+ rounds/, { timeout: 50_000 });
});

test("the unfolding splits its classes, expands on a click, and says where it is cut off", async ({ page }) => {
  await openExample(page, "example-1");
  const view = await openView(page, "unfolding");
  await expect(view).toContainText("The picture is cut off");
  const shown = async () => Number(/these (\d+) configurations/.exec(await view.innerText())[1]);
  const before = await shown();
  await view.getByRole("button", { name: /, expand$/ }).first().click();
  await expect.poll(shown).toBeGreaterThan(before);
  await view.getByLabel("Unfold up to").selectOption("50");
  await expect.poll(shown).toBeGreaterThan(40);

  await view.getByRole("slider").fill("0");
  await expect(view).toContainText("form 1 class,");
  await view.getByRole("slider").fill("1");
  await expect(view).toContainText("form 2 classes");
});

test("a configuration picked in the unfolding marks its rule in the editor", async ({ page }) => {
  await openExample(page, "example-1");
  const view = await openView(page, "unfolding");
  await view.getByRole("button", { name: /^q X X Z,/ }).click();
  await expect(editor(page).locator(".selected-rule")).toHaveText([/^qX/]);
});

test("each step of the tour opens a decided example at its view", async ({ page }) => {
  await openExample(page, "example-1");
  await page.getByRole("button", { name: "Tour" }).click();
  const tour = page.getByRole("region", { name: "A tour of the paper" });
  for (const { title, example, view } of steps) {
    await expect(tour.getByRole("heading")).toHaveText(title);
    await expect(page).toHaveURL(new RegExp(`#example=${example}$`));
    await expect(panel(page)).toHaveAttribute("data-view", view);
    await expect(verdict(page)).toHaveText(/^(Bisimilar|Not bisimilar)/);
    if (example === "reduction") await expectAccessible(page);
    await tour.getByRole("button", { name: /Next|Finish/ }).click();
  }
  await expect(tour).toHaveCount(0);
});
