/** The wasm's exports and their generated types, as the page sees them. */
import type * as wasm from "../pkg/twinstack";

export type * from "../pkg/twinstack";

/** Every export that a worker can run. */
export type Api = Omit<typeof wasm, "default" | "initSync">;
export type CallName = keyof Api;
export type Arguments<Name extends CallName> = Parameters<Api[Name]>;
export type Answer<Name extends CallName> = ReturnType<Api[Name]>;

export type Outline = Answer<"outline">;
export type QueryResult = Answer<"check">["results"][number];
