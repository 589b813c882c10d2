import { roundStep } from "../../ui/format";
import type { Surface } from "../../views/canvas";
import { crisp, segment, text } from "../../views/paint";
import { n } from "../figure/numbers";

export type Range = readonly [low: number, high: number];

/** A horizontal axis. Its numbers are written as (value − origin) × scale. */
export interface Across {
  title: string;
  range: Range;
  origin?: number;
  scale?: number;
}

/** The part of a canvas that data is drawn in. */
export interface Area {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Room for the numbers or names beside a picture. It is the same for all, so that their times line up. */
export const MARGIN = 56;

/** An axis of time that starts at a run's first stop. */
export function timeAxis(stops: readonly number[]): Across {
  const [fromS, toS] = [stops[0] ?? 0, stops.at(-1) ?? 1];
  const [unit, scale] = toS - fromS < 0.001 ? ["µs", 1e6] : toS - fromS < 0.5 ? ["ms", 1e3] : ["s", 1];
  return { title: `time, ${unit}`, range: [fromS, toS], origin: fromS, scale };
}

export function mapping([low, high]: Range, from: number, to: number): (value: number) => number {
  return (value) => from + ((value - low) / (high - low)) * (to - from);
}

/** Round numbers within a range, at most about `count` of them. */
export function ticks([low, high]: Range, count: number): number[] {
  const step = roundStep((high - low) / Math.max(count, 2));
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step || 0);
}

/** Draws the upright grid lines with their numbers, and the axis's title at its right end. */
export function drawAcross(
  { context, colours }: Surface,
  area: Area,
  { title, range, origin = 0, scale = 1 }: Across,
): void {
  const written: Range = [(range[0] - origin) * scale, (range[1] - origin) * scale];
  const toX = mapping(written, area.left, area.right);
  const titleLeft = area.right - context.measureText(title).width;
  for (const value of ticks(written, (area.right - area.left) / 55)) {
    const x = crisp(toX(value));
    segment(context, x, area.top, x, area.bottom, colours.grid);
    if (x + context.measureText(n(value)).width / 2 + 8 < titleLeft)
      text(context, n(value), x, area.bottom + 11, colours.muted, "center");
  }
  text(context, title, area.right, area.bottom + 11, colours.muted, "right");
}

/** The playhead. */
export function drawNow({ context, colours }: Surface, area: Area, x: number): void {
  segment(context, x, area.top, x, area.bottom, colours.accentFill, 2);
}
