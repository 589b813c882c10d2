import { range } from "../../lessons/figure/controls";
import { Plot } from "../../lessons/pictures/plot";
import { trouble } from "../define";
import scenario from "./14-axis-creeps.scn?raw";

const moves = range(1, 200).map((move) => `X${move % 2}`);

export default trouble({
  title: "An axis creeps",
  seen: "After many reversals the tool has drifted, though the controller says that it is back at zero.",
  cause:
    "This driver needs DIR to settle for 5 µs before a pulse, and the controller changes both in the same interrupt. The driver’s optocoupler is slow only to turn off, so at every other reversal the first step goes the old way. The errors never cancel.",
  fix: "Let DIR lead the pulse: `$407=5`.",
  reported: ["gnea/grbl", 204],
  lesson: "step-and-dir",
  scenario,
  broken: { moves, setup: 0 },
  mended: { moves, setup: 5 },
  examine(take) {
    const pulses = take.pulses(0);
    const stops = take.duringMotion();
    // The last pulse of each round trip.
    const returns = take.sample(pulses.filter((_, pulse) => pulse % 160 === 159).map((seconds) => seconds + 1e-4));
    const real = returns((frame) => frame.machine.positionMm[0]);
    const driftMm = real.at(-1)?.[1] ?? 0;
    return {
      symptom: Math.abs(driftMm) > 0.001,
      says: `After 200 reversals the controller reports X${take.report.positionMm[0].toFixed(3)}, and the tool is ${Math.abs(driftMm).toFixed(3)} mm from there.`,
      momentS: real.at(-1)?.[0] ?? 0,
      stops,
      real,
      reported: returns((frame) => frame.positionMm[0]),
    };
  },
  show: (scene) => (
    <Plot
      title="X after each round trip, mm"
      across={scene}
      height={300}
      up={[-2.6, 0.5]}
      series={[
        { name: "the tool", ink: "x", style: "dots", points: scene.real },
        { name: "reported", ink: "ink", style: "dashed", points: scene.reported },
      ]}
    />
  ),
});
