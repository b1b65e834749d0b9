/** Both modules in Chromium against the native command, on the corpus but for the slow files of hard/. */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "./helpers";
import { test } from "./hosts";
import { MODULES, serveModules } from "./modules";
import { command } from "./programs";

const corpus = join(import.meta.dirname, "../../tests/corpus");

const AMPLE_MS = 120_000;
/** A file of hard/ that needs longer natively would take minutes in the compact module. */
const HARD_MS = 2000;
const withoutTimings = (json: string) => JSON.parse(json, (key, value) => (key === "milliseconds" ? undefined : value));
const native = (...args: string[]) => withoutTimings(spawnSync(command, [...args, "--json"], { encoding: "utf8", maxBuffer: 2 ** 28 }).stdout);

for (const kind of readdirSync(corpus, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  test(`native and wasm agree on corpus/${kind.name}`, async ({ page, folder, host }) => {
    test.setTimeout(600_000);
    serveModules(folder);
    await page.goto(host.url);
    for (const module of MODULES) {
      await page.evaluate(`import("./twinstack.js?${module}").then(async (wasm) => {
        await wasm.default({ module_or_path: "${module}.wasm" });
        window.${module} = wasm;
      })`);
    }
    const inWasm = async (module, bytes) => {
      const run = ([module, bytes, timeoutMs]) => JSON.stringify(window[module].check(window[module].decode(bytes), { timeoutMs }));
      return withoutTimings(await page.evaluate(run, [module, new Uint8Array(bytes), AMPLE_MS]));
    };

    const isHard = kind.name === "hard";
    let compared = 0;
    for (const file of readdirSync(join(corpus, kind.name)).filter((file) => file.endsWith(".ppda"))) {
      const path = join(corpus, kind.name, file);
      const start = performance.now();
      const expected = native("check", path, "--timeout", `${(isHard ? HARD_MS : AMPLE_MS) / 1000}`);
      // The clock may have cut a search or an explanation short, unless the whole run was within its limit.
      if (isHard && performance.now() - start >= HARD_MS) continue;
      for (const module of MODULES) expect(await inWasm(module, readFileSync(path)), `${file} in ${module}`).toEqual(expected);
      compared += expected.results.length;
    }
    expect(compared).toBeGreaterThan(0);
  });
}
