import type { Style, Tone } from "./model";

/** The light theme, which exports use. On the page the same names are CSS variables. */
export const PRINT: Record<Tone, string> = {
  ink: "1f1d1a",
  muted: "625d54",
  accent: "23508f",
  bisimilar: "14654c",
  different: "a23916",
  unknown: "665c44",
  selected: "7d5700",
  left: "23508f",
  right: "7a3585",
  hue0: "1f62b0",
  hue1: "b4500a",
  hue2: "1b7a45",
  hue3: "9a3a9c",
  hue4: "857000",
  hue5: "0b7683",
  hue6: "bb2f4f",
  hue7: "5a55c0",
};

/** The hue of the class with this index. Hues repeat, so label the class as well. */
export const classTone = (index: number) => `hue${index % 8}` as Tone;

/** A colour that is this much of a tone, and for the rest the background. */
export type Paint = (tone: Tone, amount?: number) => string;

export const onScreen: Paint = (tone, amount = 1) => {
  if (amount === 1) return `var(--${tone})`;
  if (amount === 0) return "var(--surface)";
  return `color-mix(in srgb,var(--${tone}) ${Math.round(amount * 100)}%,var(--surface))`;
};

export const inPrint: Paint = (tone, amount = 1) => {
  const channel = (hex: string) => Math.round(parseInt(hex, 16) * amount + 255 * (1 - amount));
  return "#" + PRINT[tone].replace(/../g, (hex) => channel(hex).toString(16).padStart(2, "0"));
};

/** Whether text on this fill takes the background's colour. */
export const isDeep = (style: Style) => (style.fill ?? 0) > 0.65;
