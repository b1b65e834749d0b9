import packed from "virtual:packed-wasm";
import { fromBase64, inflate } from "../links/packing";
import { Pool } from "./pool";

/** The pool of the single script, which carries the wasm because file:// forbids a fetch. */
export const pool = new Pool(async () => WebAssembly.compile(await inflate(fromBase64(packed))));
