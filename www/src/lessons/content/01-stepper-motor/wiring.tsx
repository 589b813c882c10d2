import type { Surface } from "../../../views/canvas";
import { circle, line, type Point, text } from "../../../views/paint";
import { arrow, inkOf, Picture } from "../../pictures/picture";

const HEIGHT = 220;
const [SUPPLY, COIL, GROUND] = [22, 110, 198];

/** The switches that drive both windings. A winding's current is positive through its first coil. */
export function Wiring({ bipolar, currents }: { bipolar: boolean; currents: readonly [number, number] }) {
  const draw = ({ context, colours, width }: Surface) => {
    text(context, "+", 2, SUPPLY, colours.muted);
    text(context, "−", 2, GROUND, colours.muted);
    for (const y of [SUPPLY, GROUND])
      line(
        context,
        [
          [16, y],
          [width - 4, y],
        ],
        colours.muted,
        1.5,
      );

    for (const [winding, current] of currents.entries()) {
      const colour = inkOf(colours, winding ? "z" : "x");
      const middle = 16 + ((width - 20) * (2 * winding + 1)) / 4;
      const reach = Math.min((width - 20) / 4 - 16, 60);
      const wire = (points: Point[], on: boolean) =>
        line(context, points, on ? colour : colours.faint, on ? 2.5 : 1.25);
      const flows = (sign: number) => sign * current > 0.02;
      const contact = (x: number, from: number, to: number, closed: boolean) => {
        const [upper, lower] = [(from + to) / 2 - 11, (from + to) / 2 + 11];
        wire(
          [
            [x, from],
            [x, upper],
          ],
          closed,
        );
        wire(
          [
            [x + (closed ? 0 : 11), upper + (closed ? 0 : 2)],
            [x, lower],
            [x, to],
          ],
          closed,
        );
        for (const y of [upper, lower]) circle(context, x, y, 2.8, closed ? colour : colours.faint);
      };
      for (const side of [-1, 1]) {
        const [end, on] = [middle + side * reach, flows(-side) || (bipolar && flows(side))];
        const turns = Array.from(
          { length: 37 },
          (_, point): Point => [
            middle + side * (6 + ((reach - 12) * point) / 36),
            COIL - 9 * Math.abs(Math.sin((point * Math.PI) / 12)),
          ],
        );
        wire([[middle, COIL], ...turns, [end, COIL]], on);
        contact(end, COIL, GROUND, flows(-side));
        if (bipolar) contact(end, SUPPLY, COIL, flows(side));
        const centre = (middle + end) / 2;
        text(context, String(winding + 2 + side), centre, COIL - 20, colour, "center");
        const heading = -Math.sign(current) * 11;
        if (on) arrow(context, [centre - heading, COIL + 13], [centre + heading, COIL + 13], colour, 1.5);
      }
      if (!bipolar)
        wire(
          [
            [middle, SUPPLY],
            [middle, COIL],
          ],
          flows(1) || flows(-1),
        );
    }
  };
  const label = bipolar ? "Each winding sits in an H-bridge of four switches." : "Each coil has one switch to ground.";
  return <Picture title={bipolar ? "Two H-bridges" : "Four switches"} label={label} height={HEIGHT} draw={draw} />;
}
