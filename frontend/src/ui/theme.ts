import { create } from "zustand";

export type Theme = "light" | "dark";

const KEY = "lithospan.theme";

function applied(theme: Theme): Theme {
  document.documentElement.dataset.theme = theme;
  return theme;
}

function firstTheme(): Theme {
  const stored = localStorage.getItem(KEY);
  if (stored === "light" || stored === "dark") return stored;
  return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}

export const useTheme = create<Theme>(() => applied(firstTheme()));

export function setTheme(theme: Theme): void {
  localStorage.setItem(KEY, theme);
  useTheme.setState(applied(theme), true);
}

/** The present value of a design token, for what is drawn on a canvas. */
export function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
