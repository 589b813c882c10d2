import { signal } from "@preact/signals";
import type { ComponentType } from "preact";

/** `path` is what follows `#/SECTION/`; for the workbench, what follows `#/`. */
export type PageComponent = ComponentType<{ path: string }>;

export const SECTIONS = [
  { folder: "workbench", title: "Workbench", address: "#/" },
  { folder: "lessons", title: "Lessons", address: "#/lessons" },
  { folder: "gallery", title: "Gallery", address: "#/gallery" },
  { folder: "hardware", title: "Hardware", address: "#/hardware" },
] as const;

/** `?embed` in the address leaves out the surrounding page, for an iframe. */
export const isEmbedded = new URLSearchParams(location.search).has("embed");

function parse(fragment: string): { folder: string; path: string } {
  const [, folder = "", ...rest] = fragment.split("/");
  // A link that a chat program has percent-encoded no longer starts with a slash.
  const isWorkbench = !fragment.startsWith("/") || ["", "run", "open", "example"].includes(folder);
  return isWorkbench ? { folder: "workbench", path: fragment.replace(/^\//, "") } : { folder, path: rest.join("/") };
}

export const route = signal(parse(location.hash.slice(1)));
addEventListener("hashchange", () => {
  route.value = parse(location.hash.slice(1));
});

const pages = import.meta.glob<PageComponent>("../*/page.tsx", { import: "default" });

/** Fetches a section's code: the default export of `page.tsx` in its folder. */
export async function loadPage(folder: string): Promise<PageComponent | undefined> {
  return pages[`../${folder}/page.tsx`]?.();
}
