/** Where the planner view puts things: its scales, and speeds over distance. */

import type { Emulator } from "../shim/emulator";
import type { Block, Frame, Slice } from "../shim/types";
import { reducedMotion } from "../ui/theme";
import { ALL_BLOCKS, live } from "./live";
import type { Point } from "./paint";

export const [LEFT, RIGHT, TOP, BOTTOM] = [34, 10, 34, 20];
/** The view is as long as this many blocks, or long enough to show the braking distance a few times over. */
const BLOCKS_IN_VIEW = 9;
const EASE_MS = 120;
const RAMP_SHARES = [0, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1];
const S_CURVE_COLUMNS = 200;

/** A block as it is drawn: its speeds glide to the planner's, so that a replanning can be followed by eye. */
export interface Shape {
  block: Block;
  startMm: number;
  entryMmS: number;
  exitMmS: number;
}

export class Chart {
  shapes: Shape[] = [];
  /** The slices already cut from the first block: millimetres and speed, as a staircase from the tool. */
  stairs: Point[] = [];
  spanMm = 0;
  topMmS = 0;
  width = 1;
  height = 1;
  #lastMs = 0;
  #arrivalMs = 0;

  x = (mm: number) => LEFT + (mm / this.spanMm) * (this.width - LEFT - RIGHT);
  y = (mmS: number) => this.height - BOTTOM - Math.min(mmS / this.topMmS, 1.04) * (this.height - TOP - BOTTOM);

  /** Those in view and some more. Fetching a deep planner whole in every frame costs more than drawing it. */
  blocksWanted(): number {
    const inView = this.shapes.findIndex((shape) => shape.startMm > this.spanMm);
    return inView < 0 ? ALL_BLOCKS : Math.ceil(inView * 1.25) + 2 * BLOCKS_IN_VIEW;
  }

  /** True while anything is still gliding. */
  update(blocks: Block[], slices: Slice[], frame: Frame): boolean {
    const nowMs = performance.now();
    const share = reducedMotion.matches ? 1 : 1 - Math.exp(-Math.min(nowMs - this.#lastMs, 50) / EASE_MS);
    this.#lastMs = nowMs;
    let gliding = false;
    const glide = (from: number | undefined, to: number) => {
      if (from === undefined || Math.abs(to - from) <= Math.abs(to) * 0.005 + 1e-3) return to;
      gliding = true;
      return from + (to - from) * share;
    };
    const before = new Map(this.shapes.map((shape) => [shape.block.id, shape]));
    const newest = blocks.at(-1);
    if (newest && !before.has(newest.id)) {
      // Blocks that come faster than a glide lasts would each lag by a different amount, and saw the profile up.
      if (nowMs - this.#arrivalMs < 2 * EASE_MS) before.clear();
      this.#arrivalMs = nowMs;
    }
    let startMm = 0;
    this.stairs = slices.flatMap(({ speedMmS, interrupts, periodTicks }): Point[] => {
      const fromMm = startMm;
      startMm += (speedMmS * interrupts * periodTicks) / frame.timerHz;
      return [
        [fromMm, speedMmS],
        [startMm, speedMmS],
      ];
    });
    this.shapes = blocks.map((block, index) => {
      const old = before.get(block.id);
      const entryMmS = index === 0 ? block.entryMmS : glide(old?.entryMmS, block.entryMmS);
      const shape = { block, startMm, entryMmS, exitMmS: glide(old?.exitMmS, block.exitMmS) };
      startMm += block.remainingMm;
      return shape;
    });
    const first = blocks[0];
    if (!first) return false;
    const nearMm = blocks.slice(0, BLOCKS_IN_VIEW).reduce((sum, block) => sum + block.lengthMm, 0);
    const brakingMm = first.nominalMmS ** 2 / (2 * first.accelerationMmS2);
    const wantedMm = Math.max(nearMm, Math.min(startMm * 1.1, brakingMm * 8), 1e-3);
    this.spanMm = glide(this.spanMm || undefined, 1.5 ** Math.ceil(Math.log(wantedMm) / Math.log(1.5)));
    const inView = this.shapes.filter((shape) => shape.startMm < this.spanMm);
    const fastestMmS = Math.max(frame.speedMmS, 1e-3, ...inView.map(({ block }) => block.nominalMmS));
    this.topMmS = glide(this.topMmS || undefined, fastestMmS * 1.1);
    return gliding;
  }

  /** Speed over distance: at constant acceleration, speed squared is a straight line. */
  profile({ block, startMm, entryMmS, exitMmS }: Shape): Point[] {
    const { remainingMm: lengthMm, accelerationMmS2: rate, nominalMmS } = block;
    const speedAt = (mm: number) => {
      const cruise = Math.max(nominalMmS ** 2, entryMmS ** 2 - 2 * rate * mm);
      return Math.sqrt(Math.min(entryMmS ** 2 + 2 * rate * mm, cruise, exitMmS ** 2 + 2 * rate * (lengthMm - mm)));
    };
    const rampMm = (speedMmS: number) => Math.min(Math.abs(nominalMmS ** 2 - speedMmS ** 2) / (2 * rate), lengthMm);
    const ramps = () => RAMP_SHARES.flatMap((share) => [share * rampMm(entryMmS), lengthMm - share * rampMm(exitMmS)]);
    const places = this.x(lengthMm) - LEFT < 8 ? [0, lengthMm / 2, lengthMm] : ramps().sort((a, b) => a - b);
    return places.map((mm): Point => [this.x(startMm + mm), this.y(speedAt(mm))]);
  }

  shapeAt(x: number): Shape | undefined {
    return this.shapes.find(({ startMm, block }) => x >= LEFT && x < this.x(startMm + block.remainingMm));
  }
}

/**
 * With a jerk limit, the blocks' trapezoids only bound the speed. The curve itself is shaped slice by slice, so it is
 * read from the run's future, as far as that has been played.
 */
export function sCurveAhead(emulator: Emulator, chart: Chart): Point[] {
  const { frame, timeline } = live(emulator);
  const { ticks, timerHz, speedMmS } = frame.value;
  const last = chart.shapes.at(-1);
  const endMm = Math.min(chart.spanMm, last ? last.startMm + last.block.remainingMm : 0);
  // Half a second, and twice what the trapezoids take at their mean speed, is time enough to get there.
  const trapezoidsS = chart.shapes
    .filter(({ startMm }) => startMm < endMm)
    .reduce((sum, { block, startMm }) => {
      const { remainingMm, entryMmS, exitMmS, nominalMmS, accelerationMmS2 } = block;
      const peakMmS = Math.sqrt(accelerationMmS2 * remainingMm + (entryMmS ** 2 + exitMmS ** 2) / 2);
      return sum + (Math.min(remainingMm, endMm - startMm) / Math.min(peakMmS, nominalMmS) || 0);
    }, 0);
  const untilTicks = Math.min(ticks + Math.round((0.5 + 2 * trapezoidsS) * timerHz), timeline.value.frontierTicks);
  const { speedMinMmS, speedMaxMmS } = emulator.curve(ticks, untilTicks, S_CURVE_COLUMNS);
  const columnS = (untilTicks - ticks) / timerHz / S_CURVE_COLUMNS;
  const points: Point[] = [[chart.x(0), chart.y(speedMmS)]];
  let mm = 0;
  for (const [column, lowMmS] of speedMinMmS.entries()) {
    const mmS = (lowMmS + (speedMaxMmS[column] ?? lowMmS)) / 2;
    if (!(mm + (mmS * columnS) / 2 < endMm)) break;
    points.push([chart.x(mm + (mmS * columnS) / 2), chart.y(mmS)]);
    mm += mmS * columnS;
  }
  return points;
}
