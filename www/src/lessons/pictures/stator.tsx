import type { Surface } from "../../views/canvas";
import { circle, line, type Point, polygon, text, tint } from "../../views/paint";
import { n, polar } from "../figure/numbers";
import { arrow, type Ink, inkOf, Picture } from "./picture";

/** A coil on the stator. Above zero it pulls the rotor's north pole, and below zero its south. */
export interface Pole {
  name: string;
  ink: Ink;
  pull: number;
}

interface StatorProps {
  /** Evenly spaced, anticlockwise from three o'clock. */
  poles: Pole[];
  rotorRad: number;
  height?: number;
}

/** A motor in cross-section: coils round a magnet, and the field that they make together. */
export function Stator({ poles, rotorRad, height = 220 }: StatorProps) {
  const angleOf = (index: number) => (2 * Math.PI * index) / poles.length;
  const draw = ({ context, colours, width }: Surface) => {
    const radius = height / 2 - 16;
    /** A point in a frame that is turned by an angle, in units of the radius. */
    const at = (angle: number, along: number, aside = 0): Point => {
      const [cos, sin] = polar(radius, angle);
      return [width / 2 + along * cos - aside * sin, height / 2 - along * sin - aside * cos];
    };
    const slab = (angle: number, from: number, to: number, half: number) => [
      at(angle, from, half),
      at(angle, to, half),
      at(angle, to, -half),
      at(angle, from, -half),
    ];
    circle(context, ...at(0, 0), radius, colours.line);
    circle(context, ...at(0, 0), radius * 0.92, colours.panel);
    for (const [index, { name, ink, pull }] of poles.entries()) {
      const [angle, colour, on] = [angleOf(index), inkOf(colours, ink), Math.abs(pull) > 0.02];
      polygon(context, slab(angle, 0.56, 0.95, 0.14), colours.line);
      if (on) polygon(context, slab(angle, 0.56, 0.92, 0.24), tint(colour, 0.3 * Math.min(Math.abs(pull), 1)));
      for (const along of [0.73, 0.785, 0.84]) {
        line(
          context,
          [at(angle, along - 0.015, 0.2), at(angle, along + 0.015, -0.2)],
          on ? colour : colours.faint,
          1.5 + 2 * Math.abs(pull),
        );
      }
      if (on) text(context, pull > 0 ? "S" : "N", ...at(angle, 0.63), colours.ink, "center");
      text(context, name, ...at(angle, 1 + 9 / radius), colour, "center");
    }
    circle(context, ...at(0, 0), radius * 0.5, colours.well, colours.faint);
    polygon(context, slab(rotorRad, 0, 0.46, 0.13), colours.accentFill);
    polygon(context, slab(rotorRad, -0.46, 0, 0.13), colours.muted);
    const pulls = poles.map(({ pull }, index) => polar(pull, angleOf(index)));
    const [x, y] = pulls.reduce(([x, y], [dx, dy]) => [x + dx, y + dy]);
    if (Math.hypot(x, y) > 0.05) arrow(context, at(0, 0), at(Math.atan2(y, x), 0.27), colours.queued);
    text(context, "N", ...at(rotorRad, 0.36), "#1b2028", "center");
    text(context, "S", ...at(rotorRad, -0.36), colours.panel, "center");
  };
  const powered = poles.filter(({ pull }) => Math.abs(pull) > 0.02).map(({ name }) => name);
  return (
    <Picture
      title="Inside the motor"
      legend={<span>arrow: the coils’ field</span>}
      label={`The rotor is at ${n((rotorRad * 180) / Math.PI)} degrees. Coils on: ${powered.join(", ") || "none"}.`}
      height={height}
      draw={draw}
    />
  );
}
