import { useLayoutEffect, useState } from "preact/hooks";

const KEY = "twinstack.theme";
const systemTheme = () => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

function storedTheme(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

/** Returns the switch between light and dark. Switching back to the system's theme follows the system again. */
export function useThemeSwitch(): () => void {
  const [theme, setTheme] = useState(storedTheme);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme ?? "auto";
    try {
      if (theme) localStorage.setItem(KEY, theme);
      else localStorage.removeItem(KEY);
    } catch {
      // The choice then lasts for this visit.
    }
  }, [theme]);
  return () => {
    const next = (theme ?? systemTheme()) === "dark" ? "light" : "dark";
    setTheme(next === systemTheme() ? null : next);
  };
}
