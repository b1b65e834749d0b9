/** The package's entry for Node, whose `fetch` cannot read the wasm from disk. */
import { readFile } from "node:fs/promises";
import load from "../../pkg/twinstack.js";

export * from "../../pkg/twinstack.js";

// Seen from dist-package, where this file is built to.
const WASM = "../pkg/twinstack_bg.wasm";

const init: typeof load = (input) => load(input ?? { module_or_path: readFile(new URL(WASM, import.meta.url)) });

export default init;
