import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer, preview } from "vite";
import { expect, verdict } from "./helpers";
import { test } from "./hosts";

const www = join(import.meta.dirname, "..");
const example = JSON.stringify(readFileSync(join(www, "examples/example-1.ppda"), "utf8"));

const files = {
  "package.json": '{ "type": "module", "private": true }',
  "prove.js": `import init, { check, reduce } from "twinstack";
    await init();
    const [{ verdict, verified }] = check(${example}, { timeoutMs: 5000 }).results;
    export const said = [verdict, verified, reduce(${example}).diagnostics.length, check("X -a->> ").diagnostics[0].severity].join();`,
  "typed.ts": `import init, { check, type Verdict } from "twinstack";
    import "twinstack/element";
    await init();
    export const verdict: Verdict = check("", { timeoutMs: 1 }).results[0].verdict;
    // @ts-expect-error: a depth is a string
    export const depth: number = check("").results[0].depth;`,
  "index.html": `<!doctype html><output></output><twinstack-playground example="example-1"></twinstack-playground>
    <script type="module">
      import "twinstack/element";
      import { said } from "./prove.js";
      document.querySelector("body > output").textContent = said;
    </script>`,
};
const expected = "bisimilar,true,0,error";

test("the packed package proves Example 1 in Node and in a Vite page, outside the checkout", async ({ page, folder }) => {
  test.slow();
  const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8" }).trim();
  const tarball = run(www, "npm", "pack", "--silent", "--pack-destination", folder).split("\n").at(-1);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  run(folder, "npm", "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);

  expect(run(folder, "node", "--input-type=module", "-e", 'console.log((await import("./prove.js")).said)')).toBe(expected);
  run(folder, join(www, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "typed.ts");

  const loopback = { host: "127.0.0.1", port: 0 };
  const config = { root: folder, configFile: false, logLevel: "error", server: loopback, preview: loopback };
  await build(config);
  for (const start of [() => preview(config), async () => (await createServer(config)).listen()]) {
    const server = await start();
    try {
      await page.goto(server.resolvedUrls.local[0]);
      await expect(page.locator("body > output")).toHaveText(expected);
      await expect(verdict(page)).toHaveText(/^Bisimilar/);
      await page.goto("about:blank");
    } finally {
      await server.close();
    }
  }
});
