import { computed, signal } from "@preact/signals";
import { recall, remember } from "./storage";

const systemDark = matchMedia("(prefers-color-scheme: dark)");
const preferred = () => (recall("theme") ?? (systemDark.matches ? "dark" : "light")) === "dark";

export const isDark = signal(false);

function apply(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  isDark.value = dark;
}

apply(preferred());
systemDark.addEventListener("change", () => apply(preferred()));

export function toggleTheme(): void {
  remember("theme", isDark.value ? "light" : "dark");
  apply(!isDark.value);
}

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

// A canvas keeps whatever face it was drawn in, so it must draw again when the fonts arrive.
const fontLoads = signal(0);
document.fonts.addEventListener("loadingdone", () => fontLoads.value++);

/** The tokens of styles/tokens.css, for canvases. */
export const palette = computed(() => {
  const style = getComputedStyle(document.documentElement);
  const token = (name: string) => style.getPropertyValue(`--${name}`).trim();
  return {
    dark: isDark.value,
    fontLoads: fontLoads.value,
    sans: token("sans"),
    mono: token("mono"),
    panel: token("panel"),
    well: token("well"),
    grid: token("grid"),
    line: token("line"),
    faint: token("faint"),
    muted: token("muted"),
    ink: token("ink"),
    accent: token("accent"),
    accentFill: token("accent-fill"),
    onAccent: token("on-accent"),
    accentSoft: token("accent-soft"),
    queued: token("queued"),
    queuedSoft: token("queued-soft"),
    good: token("good"),
    bad: token("bad"),
    badSoft: token("bad-soft"),
    axes: [token("axis-x"), token("axis-y"), token("axis-z"), token("axis-a")] as const,
  };
});

export type Palette = typeof palette.value;
