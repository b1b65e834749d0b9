import type { Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { settled } from "./helpers";

export const gzipped = (file: string) => gzipSync(readFileSync(new URL(`../dist/${file}`, import.meta.url))).length;

/** The gzipped size of each file that a first visit fetches, up to the verdict and its picture. */
export async function firstLoad(page: Page, baseURL: string): Promise<Record<string, number>> {
  const files = new Set<string>();
  page.on("request", (request) => request.url().startsWith(baseURL) && files.add(request.url().slice(baseURL.length)));
  await page.goto("index.html");
  await settled(page);
  await page.evaluate(() => document.fonts.ready);
  return Object.fromEntries([...files].map((file) => [file, gzipped(file)]));
}

export const total = (sizes: Record<string, number>) => Object.values(sizes).reduce((sum, size) => sum + size, 0);
