import packed from "virtual:packed-wasm";
import { fromBase64 } from "../links/packing";
import { Pool } from "./pool";
import { compilePacked } from "./unpack";

/** The pool of the single script, which carries the wasm because file:// forbids a fetch. */
export const pool = new Pool(() => compilePacked(new Blob([fromBase64(packed)])));
