import compactUrl from "../../pkg/compact.wasm.xz?url";
import fastUrl from "../../pkg/twinstack_bg.wasm?url";
import { Pool } from "./pool";
import { compilePacked } from "./unpack";

async function download(url: string): Promise<Blob> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.blob();
}

/** The pool of the site's own pages, which fetch the wasm. */
export const pool = new Pool(
  async () => compilePacked(await download(compactUrl)),
  async () => WebAssembly.compile(await (await download(fastUrl)).arrayBuffer()),
);
