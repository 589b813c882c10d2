import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Emulator } from "../shim/emulator";
import type { Block, Frame, Slice } from "../shim/types";
import { counted, formatShort, roundStep } from "../ui/format";
import { reducedMotion } from "../ui/theme";
import { Canvas, type Surface } from "./canvas";
import { CAUSE_NAMES } from "./explain";
import { useGestures } from "./gestures";
import { ALL_BLOCKS, live } from "./live";
import { box, circle, crisp, fitted, line, type Point, polygon, segment, text, tint } from "./paint";

const [LEFT, RIGHT, TOP, BOTTOM] = [34, 10, 34, 20];
/** The view is as long as this many blocks, or long enough to show the braking distance a few times over. */
const BLOCKS_IN_VIEW = 9;
const EASE_MS = 120;
const RAMP_SHARES = [0, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1];
const LETTER_PX = 5.6;

/** A block as it is drawn: its speeds glide to the planner's, so that a replanning can be followed by eye. */
interface Shape {
  block: Block;
  startMm: number;
  entryMmS: number;
  exitMmS: number;
}

class Chart {
  shapes: Shape[] = [];
  /** The slices already cut from the first block: millimetres and speed, as a staircase from the tool. */
  stairs: Point[] = [];
  spanMm = 0;
  topMmS = 0;
  width = 1;
  height = 1;
  #lastMs = 0;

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

function drawAxes({ context, colours, width, height }: Surface, chart: Chart): void {
  const speedStep = roundStep((chart.topMmS * 26) / Math.max(height - TOP - BOTTOM, 26));
  for (let step = 0; step * speedStep <= chart.topMmS; step++) {
    const y = crisp(chart.y(step * speedStep));
    segment(context, LEFT, y, width - RIGHT, y, step === 0 ? colours.line : colours.grid);
    text(context, formatShort(step * speedStep), LEFT - 5, y, colours.muted, "right");
  }
  const distanceStep = roundStep((chart.spanMm * 56) / width);
  for (let step = 0; chart.x(step * distanceStep) < width - 76; step++) {
    text(context, formatShort(step * distanceStep), chart.x(step * distanceStep), height - 9, colours.muted, "center");
  }
  text(context, "mm ahead", width - RIGHT, height - 9, colours.muted, "right");
  text(context, "mm/s", 6, TOP - 10, colours.muted);
}

function drawBlocks({ context, colours, width }: Surface, chart: Chart, isLit: (shape: Shape) => boolean): void {
  const floor = chart.y(0);
  const shapes = chart.shapes.filter((shape) => shape.startMm < chart.spanMm);
  const ridge: Point[] = [];
  const stairs = chart.stairs.map(([mm, mmS]): Point => [chart.x(mm), chart.y(mmS)]);
  polygon(context, [[LEFT, floor], ...stairs, [stairs.at(-1)?.[0] ?? LEFT, floor]], colours.accentFill);
  for (const [index, shape] of shapes.entries()) {
    const { block, startMm } = shape;
    const [left, right] = [chart.x(startMm), chart.x(startMm + block.remainingMm)];
    const points = chart.profile(shape);
    const fill = index === 0 ? colours.accentSoft : tint(colours.queued, block.id % 2 ? 0.13 : 0.22);
    polygon(context, [[left, floor], ...points, [right, floor]], isLit(shape) ? tint(colours.queued, 0.55) : fill);
    ridge.push(...points);
    const end = Math.min(right, width - RIGHT);
    if (block.line && end - left > 22)
      text(context, String(block.line), (left + end) / 2, floor - 8, colours.muted, "center");
  }
  const asked = shapes.flatMap(({ block, startMm }) =>
    [startMm, startMm + block.remainingMm].map((mm): Point => [chart.x(mm), chart.y(block.nominalMmS)]),
  );
  const isBend = ([, y]: Point, index: number) => y !== asked[index - 1]?.[1] || y !== asked[index + 1]?.[1];
  line(context, asked.filter(isBend), colours.faint, 1, [3, 3]);
  line(context, ridge, colours.queued, 1.5);
}

/** Caps at the corners, and as many reasons for entry speeds as fit, the sharpest corners first. */
function drawEntries({ context, colours, width }: Surface, chart: Chart): void {
  const entries = chart.shapes.slice(1).filter((shape) => shape.startMm < chart.spanMm);
  const labels: { x: number; half: number; words: string }[] = [];
  const rank = ({ block }: Shape) =>
    block.entryLimit === "corner" ? 0 : block.entryLimit === block.nominalLimit ? 1 : 2;
  for (const { block, startMm, entryMmS } of entries.sort(
    (a, b) => rank(a) - rank(b) || (rank(a) === 0 ? a.block.capMmS - b.block.capMmS : 0),
  )) {
    const x = chart.x(startMm);
    if (block.capMmS < block.nominalMmS) box(context, x - 4, chart.y(block.capMmS) - 1, 8, 2, colours.ink);
    const words = CAUSE_NAMES[block.entryLimit];
    const half = (words.length * LETTER_PX) / 2;
    const isRepeat = (other: (typeof labels)[number]) => other.words === words && Math.abs(other.x - x) < 110;
    if (x - half < LEFT + 8 || x + half > width - RIGHT) continue;
    if (labels.some((other) => Math.abs(other.x - x) < other.half + half + 8 || isRepeat(other))) continue;
    labels.push({ x, half, words });
    const leader = [TOP - 3, chart.y(entryMmS) - 3].map((y): Point => [crisp(x), y]);
    line(context, leader, colours.faint, 1, [1, 2]);
    text(context, words, x, TOP - 10, colours.ink, "center");
    circle(context, x, chart.y(entryMmS), 2.5, colours.panel, colours.ink);
  }
}

function describeBlock({ line, entryMmS, entryLimit, nominalMmS, lengthMm }: Block): string {
  const entry = `enters at ${formatShort(entryMmS)} of ${formatShort(nominalMmS)} mm/s (${CAUSE_NAMES[entryLimit]})`;
  return `${line ? `Line ${line}` : "Block"}: ${formatShort(lengthMm)} mm, ${entry}`;
}

/** The planner's queue, from the tool onwards: each block's speed profile, and what holds down each entry speed. */
export function PlannerView({ emulator }: { emulator: Emulator }) {
  const { frame, pointed } = live(emulator);
  const chart = useMemo(() => new Chart(), [emulator]);
  const pointerX = useSignal<number>();

  const draw = (surface: Surface) => {
    const { context, colours, width, height } = surface;
    Object.assign(chart, { width, height });
    const gliding = chart.update(emulator.blocks(chart.blocksWanted()), emulator.slices(), frame.value);
    if (chart.shapes.length === 0) {
      text(context, "The planner is empty.", width / 2, height / 2 - 16, colours.ink, "center");
      text(context, "Moves wait here, each with its speed profile.", width / 2, height / 2, colours.muted, "center");
      return false;
    }
    const under = pointerX.value === undefined ? undefined : chart.shapeAt(pointerX.value);
    const isLit = (shape: Shape) =>
      shape === under || (pointed.value !== undefined && shape.block.line === pointed.value);
    drawAxes(surface, chart);
    context.save();
    context.beginPath();
    context.rect(LEFT, 0, width - LEFT - RIGHT, height);
    context.clip();
    drawBlocks(surface, chart, isLit);
    drawEntries(surface, chart);
    context.restore();
    circle(context, LEFT, chart.y(frame.value.speedMmS), 3.5, colours.accentFill, colours.ink);
    const subject = under ?? chart.shapes.find(isLit);
    const queue = counted(frame.value.plannerBlocks, "block");
    const caption = subject ? describeBlock(subject.block) : `${queue}. Dashes: speed asked for. Bars: corner caps.`;
    text(context, fitted(context, caption, width - 16), 10, 7, subject ? colours.ink : colours.muted);
    return gliding;
  };

  const point = (x?: number) => {
    pointerX.value = x;
    pointed.value = x === undefined ? undefined : chart.shapeAt(x)?.block.line;
  };
  const gestures = useGestures({ hover: point, click: point, leave: point });
  const label = () =>
    [
      `Planner, holding ${counted(frame.peek().plannerBlocks, "block")}`,
      ...chart.shapes.slice(0, 3).map(({ block }) => describeBlock(block)),
    ].join(". ");
  return <Canvas view="planner" emulator={emulator} label={label} draw={draw} {...gestures} />;
}
