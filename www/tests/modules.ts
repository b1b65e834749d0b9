import { execFileSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const MODULES = ["twinstack_bg", "compact"];

/** Puts the glue, `NAME.wasm` for each module and an empty page into a folder. */
export function serveModules(folder: string) {
  cpSync(new URL("../pkg", import.meta.url), folder, { recursive: true });
  execFileSync("xz", ["--decompress", join(folder, "compact.wasm.xz")]);
  writeFileSync(join(folder, "index.html"), "<!doctype html>");
}
