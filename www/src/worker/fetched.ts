import url from "../../pkg/twinstack_bg.wasm?url";
import { Pool } from "./pool";

/** The pool of the site's own pages, which fetch the wasm. */
export const pool = new Pool(async () => {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming needs the right media type, which not every static host sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
});
