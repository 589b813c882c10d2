import { signal } from "@preact/signals";
import { recall, remember } from "../ui/storage";
import type { Lesson } from "./figure/define";
import { numbered } from "./figure/loaded";

export const LESSONS = numbered(import.meta.glob<Lesson>("./content/*/lesson.tsx", { eager: true, import: "default" }));
export type Entry = (typeof LESSONS)[number];

/** Version 1 of the stored progress: `SLUG/PART` for each challenge met, with spaces between. */
const PROGRESS = "lessons.1";
const met = signal(new Set(recall(PROGRESS)?.split(" ")));

export function markMet(slug: string, part: number): void {
  met.value = new Set([...met.value, `${slug}/${part}`]);
  remember(PROGRESS, [...met.value].join(" "));
}

export function isComplete({ slug, parts }: Entry): boolean {
  return parts.every((_, index) => met.value.has(`${slug}/${index + 1}`));
}
