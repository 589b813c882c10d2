import type { Frame } from "../../shim/types";
import { AXIS_NAMES, clamp, formatCount } from "../../ui/format";
import type { Surface } from "../canvas";
import { box, circle, crisp, fitted, segment, text } from "../paint";
import { drawSwitch, isSwitchClosed, travelOf } from "./scenery";

export const SHAFTS_HEIGHT = 42;
/** An ideal motor has no size, so it is drawn as the commonest real one: 200 steps of 16 microsteps. */
const STEPS_EACH_TURN = 3200;
const RADIUS = 12;

export function motorName(frame: Frame, motor: number): string {
  return (frame.machine.corexy && ["X+Y", "X−Y"][motor]) || (AXIS_NAMES[motor] ?? "");
}

/** Along the bottom: each motor's shaft and counted pulses, and its carriage on the way to its switch. */
export function drawShafts(surface: Surface, frame: Frame): void {
  const { context, colours, width, height } = surface;
  const top = height - SHAFTS_HEIGHT;
  const middle = top + SHAFTS_HEIGHT / 2;
  const cell = (width - 10) / frame.axes;
  box(context, 0, top, width, SHAFTS_HEIGHT, colours.panel);
  segment(context, 0, crisp(top), width, crisp(top), colours.grid);
  for (let motor = 0; motor < frame.axes; motor++) {
    const colour = colours.axes[motor] ?? colours.ink;
    const steps = frame.machine.netSteps[motor] ?? 0;
    const x = 10 + motor * cell + RADIUS;
    const angle = ((frame.machine.rotors[motor]?.positionSteps ?? steps) / STEPS_EACH_TURN) * 2 * Math.PI;
    circle(context, x, middle, RADIUS, colours.well, colours.faint);
    segment(context, x, middle, x + Math.sin(angle) * (RADIUS - 1), middle - Math.cos(angle) * (RADIUS - 1), colour, 2);
    circle(context, x, middle, 3, colour);

    const [left, right] = [x + RADIUS + 8, x - RADIUS + cell - 16];
    const travel = travelOf(frame, motor);
    const name = motorName(frame, motor);
    const y = travel ? middle - 6 : middle;
    const nameWidth = context.measureText(name).width + 5;
    const count = `${formatCount(steps)}${right - left > 96 ? " steps" : ""}`;
    text(context, name, left, y, colour);
    text(context, fitted(context, count, right - left - nameWidth + 12), left + nameWidth, y, colours.muted);
    if (!travel) continue;
    const along = (mm: number) =>
      left + 4 + clamp((mm - travel[0]) / (travel[1] - travel[0]), 0, 1) * (right - left - 8);
    segment(context, left, crisp(middle + 8), right, crisp(middle + 8), colours.faint);
    box(context, along(frame.machine.positionMm[motor] ?? 0) - 1.5, middle + 4, 3, 9, colours.ink);
    const switchX = (frame.machine.switchMm[motor] ?? 0) < 0 ? left - 1 : right + 1;
    drawSwitch(surface, switchX, crisp(middle + 8), motor, isSwitchClosed(frame, motor));
  }
}
