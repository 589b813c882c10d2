import { useMemo } from "preact/hooks";
import type { Emulator } from "../shim/emulator";
import { clamp, formatSeconds, formatShort, roundStep } from "../ui/format";
import { Canvas, type Surface } from "./canvas";
import { onKeys, useGestures } from "./gestures";
import { live } from "./live";
import { box, crisp, line, type Point, polygon, segment, text, tint } from "./paint";
import { ScopeWindow } from "./scope-window";

const [LEFT, RIGHT, TOP, BOTTOM] = [38, 12, 20, 18];

interface SpeedCurvesProps {
  before: Emulator;
  after: Emulator;
  onChoose(ticks: number): void;
}

/** Two runs' speeds over the same time axis. A click chooses a moment; the wheel zooms. */
export function SpeedCurves({ before, after, onChoose }: SpeedCurvesProps) {
  const view = useMemo(() => {
    const window = new ScopeWindow();
    window.show("all");
    return { window, width: 1 };
  }, []);
  const timeline = () => {
    const [first, second] = [live(before).timeline.value, live(after).timeline.value];
    return {
      ...first,
      ticks: Math.max(first.ticks, second.ticks),
      frontierTicks: Math.max(first.frontierTicks, second.frontierTicks),
    };
  };

  const draw = ({ context, colours, width, height }: Surface) => {
    if (!before.isAlive) return;
    const { timerHz, ticks } = timeline();
    const [from, to] = view.window.range(timeline());
    view.width = Math.max(Math.floor(width - LEFT - RIGHT), 1);
    const [first = [], second = []] = [before, after].map((run) => run.curve(from, to, view.width).speedMaxMmS);
    const topMmS = Math.max(1e-3, ...[...first, ...second].filter(Number.isFinite));
    const xOf = (at: number) => LEFT + ((at - from) / (to - from)) * view.width;
    const yOf = (mmS: number) => height - BOTTOM - (mmS / topMmS) * (height - TOP - BOTTOM);

    const speedStep = roundStep(topMmS / 4);
    for (let speed = 0; speed <= topMmS; speed += speedStep) {
      segment(context, LEFT, crisp(yOf(speed)), width - RIGHT, crisp(yOf(speed)), colours.grid);
      text(context, formatShort(speed), LEFT - 5, yOf(speed), colours.muted, "right");
    }
    const stepS = roundStep(((to - from) / timerHz / view.width) * 70);
    for (let step = Math.ceil(from / timerHz / stepS); step * stepS * timerHz < to; step++) {
      text(
        context,
        `${Number((step * stepS).toPrecision(9))} s`,
        xOf(step * stepS * timerHz),
        height - 8,
        colours.muted,
        "center",
      );
    }
    const ridge = (speeds: number[]) => speeds.map((speed, column): Point => [LEFT + column + 0.5, yOf(speed || 0)]);
    polygon(context, [[LEFT, yOf(0)], ...ridge(first), [LEFT + view.width, yOf(0)]], tint(colours.faint, 0.5));
    line(context, ridge(second.filter(Number.isFinite)), colours.queued, 1.5);
    if (ticks >= from && ticks <= to)
      box(context, xOf(ticks) - 1, TOP - 4, 2, height - TOP - BOTTOM + 6, colours.accentFill);

    text(context, "mm/s", 4, 8, colours.muted);
    box(context, width - 170, 3, 14, 10, tint(colours.faint, 0.5));
    text(context, "as it is", width - 152, 8, colours.ink);
    box(context, width - 100, 7, 14, 2, colours.queued);
    text(context, "as changed", width - 82, 8, colours.ink);
  };

  const shareAt = (x: number) => clamp((x - LEFT) / view.width, 0, 0.9999);
  const seek = (ticks: number) => onChoose(Math.max(Math.round(ticks), 0));
  const nudge = (share: number) => seek(timeline().ticks + timeline().frontierTicks * share);
  const gestures = useGestures({
    zoom: (factor, x) => view.window.zoom(timeline(), factor, shareAt(x)),
    drag: (dx) => view.window.slide(timeline(), -dx / view.width),
    click(x) {
      const [from, to] = view.window.range(timeline());
      seek(from + (to - from) * shareAt(x));
    },
  });
  const length = (run: Emulator) =>
    formatSeconds(live(run).timeline.peek().frontierTicks / live(run).timeline.peek().timerHz);
  return (
    <Canvas
      view="compare"
      emulator={after}
      tabIndex={0}
      label={() => `Speed over time. The run takes ${length(before)} as it is, and ${length(after)} as changed.`}
      draw={draw}
      onKeyDown={onKeys({ ArrowLeft: () => nudge(-0.01), ArrowRight: () => nudge(0.01) })}
      {...gestures}
    />
  );
}
