/** Work in progress, as the browser keeps it across a reload. */

import { recall, remember } from "../ui/storage";

export interface Program {
  name: string;
  text: string;
}

/** Version 1. A change of shape needs a new version, and a way to read this one. */
export interface Work {
  version: 1;
  program: Program;
  scenario: string;
  ticks: number;
  playing: boolean;
  /** As in a scenario's `view` line. */
  view: string;
}

/** About what browsers allow. Trying more only costs time. */
export const MOST_SAVED_CHARACTERS = 5_000_000;

/**
 * The user's own work has one place. What is done on top of a link is kept apart, for this tab only, and is found
 * again only at the same link.
 */
function placeOf(link: string) {
  return link ? ([`visit.${link}`, "sessionStorage"] as const) : (["work", "localStorage"] as const);
}

function isWork(value: Partial<Work> | null): value is Work {
  const strings = [value?.program?.name, value?.program?.text, value?.scenario, value?.view];
  return value?.version === 1 && Number.isSafeInteger(value.ticks) && strings.every((each) => typeof each === "string");
}

/** Throws if something is stored that this version cannot read, after setting it aside. */
export function loadWork(link: string): Work | undefined {
  const [key, shelf] = placeOf(link);
  const stored = recall(key, shelf);
  if (stored === null) return undefined;
  try {
    const work = JSON.parse(stored);
    if (isWork(work)) return work;
  } catch {
    // Damaged text is treated like a newer version's.
  }
  remember(`${key}.unreadable`, stored, shelf);
  throw new Error(
    `your saved work is damaged or from a newer Detent. It stays in this browser's storage as "detent.${key}.unreadable".`,
  );
}

/** False if the browser has no room for it. */
export function saveWork(link: string, work: Work): boolean {
  const [key, shelf] = placeOf(link);
  return (
    work.program.text.length + work.scenario.length < MOST_SAVED_CHARACTERS &&
    remember(key, JSON.stringify(work), shelf)
  );
}
