import type { CallName } from "../api";

export type Request = { module: WebAssembly.Module } | { name: CallName; args: unknown[]; progress: boolean };

/** The keys that lead from an answer to one of its arrays. */
export type Path = (string | number)[];

export type Reply =
  | { kind: "started" }
  | { kind: "progress"; progress: unknown }
  | { kind: "answer"; value: unknown }
  /** More items for an array of the answer. */
  | { kind: "slice"; path: Path; items: unknown[] }
  | { kind: "done"; retire: boolean }
  | { kind: "failed"; message: string };
