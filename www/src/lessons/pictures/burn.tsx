import { circle, type Point, tint } from "../../views/paint";
import type { Scene } from "../figure/define";
import { least, most, ys } from "../figure/numbers";
import type { Take } from "../figure/take";
import { Plot } from "./plot";

const SPACING_MM = 0.25;

interface Spot {
  at: Point;
  seconds: number;
  alongMm: number;
  /** Energy for each mm, where full power at the programmed feed is 1. */
  dose: number;
}

/** What a laser leaves along a path of moves in X or Y, from the pulses and the PWM at even distances. */
export function measureBurn(take: Take, feedMmS: number): Spot[] {
  const pulses = take.pulses();
  const every = Math.round(SPACING_MM * take.frameAt(0).machine.stepsPerMm[0]);
  const spots: Spot[] = [];
  for (let first = 0; first + every < pulses.length; first += every) {
    const [fromS = 0, seconds = 0] = [pulses[first], pulses[first + every]];
    const duties = [1, 3, 5, 7].map((eighths) => take.frameAt(fromS + ((seconds - fromS) * eighths) / 8).duty);
    const energy = (duties.reduce((sum, duty) => sum + duty) / duties.length) * (seconds - fromS);
    spots.push({
      at: take.toolAt(seconds),
      seconds,
      alongMm: (first / every + 0.5) * SPACING_MM,
      dose: (energy / SPACING_MM) * feedMmS,
    });
  }
  return spots;
}

/** The heaviest burn over the lightest. */
export function contrast(spots: Spot[]): number {
  const doses = spots.map(({ dose }) => dose);
  return most(doses) / least(doses);
}

/** The mark on the work up to the playhead, wider where more energy fell, and that energy as a curve. */
export function Burn({ scene }: { scene: Scene & { take: Take; spots: Spot[] } }) {
  const { spots, nowS, take } = scene;
  const path = spots.map(({ at }) => at);
  const across = path.map(([x]) => x);
  return (
    <>
      <Plot
        title="The mark from above: Y, mm"
        square
        height={190}
        across={{ title: "X, mm", range: [least(across) - 3, most(across) + 3] }}
        up={[least(ys(path)) - 1.5, most(ys(path)) + 1.5]}
        dot={nowS < (spots.at(-1)?.seconds ?? 0) ? take.toolAt(nowS) : undefined}
        series={[{ ink: "faint", style: "dashed", points: path }]}
        overlay={({ context, colours }, at) => {
          for (const spot of spots.filter(({ seconds }) => seconds <= nowS)) {
            circle(context, ...at(spot.at), Math.min(3.2 * spot.dose, 16), tint(colours.accent, 0.45));
          }
        }}
      />
      <Plot
        title="Energy on each mm, % of what was meant"
        height={130}
        across={{ title: "distance, mm", range: [0, spots.length * SPACING_MM] }}
        up={[0, 200]}
        series={[{ ink: "accent", style: "area", points: spots.map(({ alongMm, dose }) => [alongMm, 100 * dose]) }]}
      />
    </>
  );
}
