import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import subsetFont from "subset-font";
import { defineConfig, type Plugin, type UserConfig } from "vite";

const here = import.meta.dirname;

/** The worker is handed a compiled module, so the glue's own address of the wasm would only be a second copy. */
const withoutWasmAddress = (): Plugin => ({
  name: "without-wasm-address",
  enforce: "pre",
  transform: (code, id) =>
    id.endsWith("pkg/twinstack.js") ? code.replace(/new URL\(.twinstack_bg\.wasm., import\.meta\.url\)/, "undefined") : null,
});

const packedWasm = (): Plugin => ({
  name: "packed-wasm",
  resolveId: (id) => (id === "virtual:packed-wasm" ? `\0${id}` : null),
  load(id) {
    if (id !== "\0virtual:packed-wasm") return null;
    const packed = readFileSync(`${here}/pkg/compact.wasm.xz`);
    return `export default "${packed.toString("base64url")}";`;
  },
});

/** Writes the small fonts that fonts.css names, each with the characters of its `unicode-range`. */
const smallFonts = (): Plugin => ({
  name: "small-fonts",
  async buildStart() {
    const css = readFileSync(`${here}/src/page/fonts.css`, "utf8");
    mkdirSync(`${here}/dist-fonts`, { recursive: true });
    for (const [, file = "", ranges = ""] of css.matchAll(/dist-fonts\/(.*)"\);\s*unicode-range: (.*);/g)) {
      let characters = "";
      for (const [, first = "", last = first] of ranges.matchAll(/U\+(\w+)(?:-(\w+))?/g)) {
        for (let code = parseInt(first, 16); code <= parseInt(last, 16); code++) characters += String.fromCodePoint(code);
      }
      const whole = readFileSync(`${here}/node_modules/@fontsource/stix-two-text/files/${file.replace("small", "latin")}`);
      writeFileSync(`${here}/dist-fonts/${file}`, await subsetFont(whole, characters, { targetFormat: "woff2" }));
    }
  },
});

const checks = { bundlerTimings: false };

const site: UserConfig["build"] = {
  rolldownOptions: { input: readdirSync(here).filter((file) => file.endsWith(".html")), checks },
};

/** One classic script, because file:// blocks modules. */
const element: UserConfig["build"] = {
  emptyOutDir: false,
  copyPublicDir: false,
  lib: { entry: "src/element/main.ts", formats: ["iife"], name: "twinstack", fileName: () => "twinstack.js" },
  rolldownOptions: { checks },
};

const node: UserConfig["build"] = {
  outDir: "dist-package",
  copyPublicDir: false,
  minify: false,
  lib: { entry: "src/package/node.ts", formats: ["es"], fileName: "node" },
  rolldownOptions: {
    external: [/^node:/, /pkg\/twinstack\.js$/],
    makeAbsoluteExternalsRelative: false,
    output: { paths: (id) => (id.startsWith("node:") ? id : "../pkg/twinstack.js") },
  },
};

export default defineConfig(({ mode }) => ({
  base: "./",
  appType: "mpa",
  plugins: [packedWasm(), mode !== "element" && mode !== "node" && smallFonts()],
  worker: { plugins: () => [withoutWasmAddress()] },
  build: {
    // The first with light-dark(), which the colours rest on.
    target: ["chrome123", "firefox120", "safari17.5"],
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    ...({ element, node }[mode] ?? site),
  },
}));
