import { useLayoutEffect, useState } from "preact/hooks";
import { download } from "../figure";
import type { Pool } from "../worker/pool";

const MOST_MEGABYTES = 20;

/** The text of a file in any usual encoding. The error's message is for the reader. */
export async function textOf(pool: Pool, name: string, file: Blob): Promise<string> {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    throw new Error(`“${name}” is larger than the ${MOST_MEGABYTES} MB that the page opens. The command line reads such files.`);
  }
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`“${name}” could not be read. Is it a folder?`);
  });
  const text = await pool.call("decode", [new Uint8Array(bytes)]);
  if (text.includes("\0")) throw new Error(`“${name}” is not a text file.`);
  return text;
}

const isAut = ({ name, text }: { name: string; text: string }) => /\.aut$/i.test(name) || /^\s*des\s*\(/.test(text.slice(0, 100));

/** The rules of one rule file, or of one or two .aut files. */
export async function readFiles(pool: Pool, chosen: File[]): Promise<{ name: string; text: string }> {
  const tooMany = new Error("Open one rule file at a time, or two .aut files to compare.");
  if (chosen.length > 2) throw tooMany;
  const files = await Promise.all(chosen.map(async (file) => ({ name: file.name, text: await textOf(pool, file.name, file) })));
  if (!files.every(isAut)) {
    if (files.length > 1 || !files[0]) throw tooMany;
    return files[0];
  }
  const { text, diagnostics } = await pool.call("importAut", [files]);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const messages = errors.slice(0, 3).map(({ file, position, message }) => {
    const place = [file && `“${file}”`, position && `line ${position.line}`].filter(Boolean).join(", ");
    return `${place}${place && ": "}${message.replaceAll("`", "")}.`;
  });
  if (errors.length > 3) messages.push(`There are ${errors.length - 3} more mistakes.`);
  if (errors.length) throw new Error(messages.join(" "));
  return { name: files.map(({ name }) => name).join(" and "), text };
}

export const stemOf = (name: string) => name.replace(/\.(ppda|txt|aut)\b/gi, "").replace(/[^\p{L}\p{N}_.]+/gu, "-") || "rules";

export function saveFile(text: string, name: string): void {
  download(`${stemOf(name)}.ppda`, text);
}

/** Takes files that are dropped anywhere on the page, and returns whether some are held over it. */
export function useDroppedFiles(open: (files: File[]) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle(event);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on("dragover", () => setDragging(true));
    on("dragleave", ({ relatedTarget }) => relatedTarget || setDragging(false));
    on("drop", ({ dataTransfer }) => {
      setDragging(false);
      if (dataTransfer?.files.length) open([...dataTransfer.files]);
    });
    return () => listening.abort();
  }, []);
  return dragging;
}
