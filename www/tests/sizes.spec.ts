import { expect, test } from "./helpers";
import { firstLoad, gzipped, total } from "./sizes";

const LIMIT = 600_000;

test("the first load is at most 600 kB gzipped", async ({ page, baseURL }) => {
  const sizes = await firstLoad(page, baseURL);
  expect(Object.keys(sizes).filter((file) => /\.(wasm|xz)$/.test(file))).toHaveLength(1);
  expect(total(sizes), JSON.stringify(sizes)).toBeLessThanOrEqual(LIMIT);
});

test("the embed script is at most 600 kB gzipped", () => {
  expect(gzipped("twinstack.js")).toBeLessThanOrEqual(LIMIT);
});
