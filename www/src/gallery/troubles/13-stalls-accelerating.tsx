import { evenly } from "../../lessons/figure/define";
import { most, n, rates } from "../../lessons/figure/numbers";
import { Plot } from "../../lessons/pictures/plot";
import { counted } from "../../ui/format";
import { trouble } from "../define";
import scenario from "./13-stalls-accelerating.scn?raw";

const ACCELERATION_STEPS_S2 = 80_000;
const TOP_STEPS_S = 8000;
const STEPS = 5000;

export default trouble({
  title: "Stalls while accelerating",
  seen: "A motor stalls on the ramp, at an acceleration that it has torque to spare for.",
  cause:
    "Grbl changes speed once every 10 ms, so its ramp is a staircase, here with stairs of 800 steps a second. That is a hundred kicks a second, and this motor rings at about that frequency. Each kick adds to the last until the rotor lets go.",
  fix: "Use slices of 1 ms, with `$404=1000` and `$405=32`, as Detent does on an STM32. On Grbl, lower the acceleration.",
  reported: ["grblHAL/core", 913],
  lesson: "slices",
  scenario,
  broken: { slice: 10_000, slices: 5 },
  mended: { slice: 1000, slices: 32 },
  examine(take) {
    const rate = rates(take.pulses(0));
    const ideal = (step: number) =>
      Math.min(TOP_STEPS_S, Math.sqrt(2 * ACCELERATION_STEPS_S2 * Math.min(step, STEPS - step)));
    const worst = most(rate.map(([, hz], gap) => Math.abs(hz - ideal(gap + 1.5))).slice(25, -25));
    const stops = evenly(0.005, 0.135, 500);
    const lost = Math.abs(take.report.lostSteps[0]);
    const slip = take.emulator.marks(0, take.ticks(take.endS), 100).find((mark) => mark.kind === "lost");
    return {
      symptom: lost > 0,
      says: `The pulse rate strays up to ${n(worst)} steps/s from the ideal, and the motor lost ${counted(lost, "step")}.`,
      momentS: slip ? slip.ticks / take.timerHz : 0.1,
      stops,
      rate: rate.filter(([seconds]) => seconds < 0.135),
      angle: take.sample(stops.filter((stop) => take.ticks(stop) < (slip?.ticks ?? Infinity)))(
        (frame) => frame.machine.rotors[0]?.loadAngleDeg ?? 0,
      ),
    };
  },
  show: (scene) => (
    <>
      <Plot title="Pulse rate, steps/s" across={scene} height={200} series={[{ ink: "x", points: scene.rate }]} />
      <Plot
        title="Load angle, °"
        across={scene}
        height={170}
        up={[-180, 180]}
        rules={[{ y: 90, label: "strongest pull" }]}
        series={[{ ink: "a", points: scene.angle }]}
      />
    </>
  ),
});
