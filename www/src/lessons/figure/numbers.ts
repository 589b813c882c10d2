import { formatCount, formatShort } from "../../ui/format";
import type { Point } from "../../views/paint";

/** Three significant digits, with separators and a true minus sign. */
export function n(value: number): string {
  const text = Math.abs(value) >= 100 ? formatCount(Math.round(value)) : formatShort(value);
  return text.replace("-", "−");
}

/** The text, with no line break possible between a number and its unit. */
export function unbroken(text: string): string {
  return text.replace(/(\d) (%|(?:m?m|[mµ]?s|k?Hz|rpm|A|V|g|m?N)\b)/g, "$1\u00a0$2");
}

/** A number that follows a plus or a minus. */
export function term(value: number): string {
  return value < 0 ? `(${n(value)})` : n(value);
}

/** The time from each instant to the next. */
export function gaps(times: readonly number[]): number[] {
  return times.slice(1).map((time, index) => time - (times[index] ?? time));
}

/** One over each gap, divided by `per`, at the gap's end. */
export function rates(times: readonly number[], per = 1): Point[] {
  return gaps(times).map((gap, index) => [times[index + 1] ?? 0, 1 / gap / per]);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
}

export function most(values: readonly number[]): number {
  return values.reduce((best, value) => Math.max(best, value), -Infinity);
}

export function least(values: readonly number[]): number {
  return values.reduce((best, value) => Math.min(best, value), Infinity);
}

export function ys(points: readonly Point[]): number[] {
  return points.map(([, y]) => y);
}

/** Two curves over the same times, as one against the other. */
export function against(across: readonly Point[], up: readonly Point[]): Point[] {
  return across.map(([, x], index) => [x, up[index]?.[1] ?? 0]);
}

/** The index of the first stop at or after a time. */
export function stopAt(stops: readonly number[], seconds: number): number {
  const index = stops.findIndex((stop) => stop >= seconds);
  return index < 0 ? stops.length - 1 : index;
}

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

/** The point at a distance and an angle from the origin. */
export function polar(length: number, angleRad: number): Point {
  return [length * Math.cos(angleRad), length * Math.sin(angleRad)];
}
