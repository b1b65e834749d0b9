import { StateEffect, StateField } from "@codemirror/state";
import type { Outline } from "../api";

export type Names = Pick<Outline, "states" | "symbols" | "actions">;

export const setNames = StateEffect.define<Names>();

/** The names that the wasm last found in the text. */
export const knownNames = StateField.define<Names>({
  create: () => ({ states: [], symbols: [], actions: [] }),
  update: (names, { effects }) => effects.find((effect) => effect.is(setNames))?.value ?? names,
});
