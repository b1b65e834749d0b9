/** Both modules in Chromium against the native command, on the whole corpus. */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "./helpers";
import { test } from "./hosts";
import { MODULES, serveModules } from "./modules";

const top = join(import.meta.dirname, "../..");
const corpus = join(top, "tests/corpus");
const command = process.env.TWINSTACK ?? resolve(top, process.env.CARGO_TARGET_DIR ?? "target", "debug/twinstack");

const NATIVE_SECONDS = 2;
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
      const run = ([module, bytes]) => JSON.stringify(window[module].check(window[module].decode(bytes), { timeoutMs: 120_000 }));
      return withoutTimings(await page.evaluate(run, [module, new Uint8Array(bytes)]));
    };

    let compared = 0;
    for (const file of readdirSync(join(corpus, kind.name)).filter((file) => file.endsWith(".ppda"))) {
      const path = join(corpus, kind.name, file);
      const expected = native("check", path, "--timeout", `${NATIVE_SECONDS}`);
      // How far a search gets before the clock stops it is a timing too.
      if (expected.results.some(({ limit, milliseconds }) => limit === "time" || milliseconds > 500 * NATIVE_SECONDS)) continue;
      for (const module of MODULES) expect(await inWasm(module, readFileSync(path)), `${file} in ${module}`).toEqual(expected);
      compared += expected.results.length;
    }
    if (kind.name !== "hard") expect(compared).toBeGreaterThan(0);
  });
}
