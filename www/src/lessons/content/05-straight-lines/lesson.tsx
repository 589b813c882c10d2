import type { Point } from "../../../views/paint";
import { choice, range, slider } from "../../figure/controls";
import { fill, type Lesson, part } from "../../figure/define";
import { n } from "../../figure/numbers";
import { Take } from "../../figure/take";
import { Plot, type Series } from "../../pictures/plot";
import scenario from "./figure.scn?raw";
import text from "./text.md?raw";

const EVENTS = 31;
const START = -(EVENTS >> 1);
/** The firmware counts in eighths of an event. */
const EIGHTHS = 8;
const ACROSS = { title: "event", range: [0, EVENTS + 2] } as const;

/** An axis after an event. The first is before any. */
interface Tally {
  counter: number;
  steps: number;
}

/** The faulty rule. The firmware does not have it, so it is worked out here. */
function mistaken(gain: number): Tally[] {
  let [counter, steps] = [START, 0];
  const events = Array.from({ length: EVENTS }, () => {
    if (counter + gain > 0) steps++;
    counter += gain - EVENTS;
    return { counter, steps };
  });
  return [{ counter: START, steps: 0 }, ...events];
}

const dda = part({
  text,
  caption: "One line, event by event",
  module: "crates/core/src/stepper.rs",
  controls: {
    y: slider("Y steps", "", range(1, EVENTS), 21),
    z: slider("Z steps", "", range(1, EVENTS), 5),
    rule: choice("Rule", ["The firmware’s", "The mistake"]),
  },
  stopsPerSecond: 1.5,
  run({ y, z, rule }) {
    const take = new Take(fill(scenario, { y, z }));
    const events = take.interrupts(0, take.endS).filter((frame) => frame.dda.steps & 1);
    const real = (motor: 1 | 2): Tally[] => [
      { counter: START, steps: 0 },
      ...events.map((frame) => ({
        counter: frame.dda.counters[motor] / EIGHTHS,
        steps: frame.machine.netSteps[motor],
      })),
    ];
    const faulty = rule === "The mistake";
    const stops = [0, ...events.map((frame) => frame.seconds)];
    return {
      take,
      stops,
      stopNames: stops.map((_, event) => `event ${event}`),
      faulty,
      axes: [
        { name: "Y", ink: "y", gain: y, tallies: faulty ? mistaken(y) : real(1) },
        { name: "Z", ink: "z", gain: z, tallies: faulty ? mistaken(z) : real(2) },
      ] as const,
    };
  },
  show({ axes, index }) {
    const lines = axes.flatMap(({ name, ink, gain, tallies }): Series[] => {
      const points = tallies.slice(0, index + 1).map(({ steps }, event): Point => [event, steps]);
      const ideal: Point[] = [
        [0, 0],
        [EVENTS, gain],
      ];
      return [
        { ink: "faint", style: "dashed", points: ideal },
        { ink, points },
        { name, ink, style: "dots", points },
      ];
    });
    const counters = axes.flatMap(({ name, ink, gain, tallies }): Series[] => {
      const sums = tallies.slice(0, index).map(({ counter }, event): Point => [event + 1, counter + gain]);
      const teeth = sums.flatMap((sum): Point[] => [sum, [sum[0], tallies[sum[0]]?.counter ?? 0]]);
      return [
        { ink, points: [[0, START], ...teeth] },
        { name: `${name} steps`, ink, style: "dots", points: sums.filter(([, sum]) => sum > 0) },
      ];
    });
    return (
      <>
        <Plot title="Steps taken, against the true line" across={ACROSS} height={190} series={lines} />
        <Plot title="The counters" across={ACROSS} height={170} up={[-EVENTS, EVENTS]} series={counters} />
      </>
    );
  },
  formulas: ({ axes, index, faulty }) =>
    axes.map(({ name, gain, tallies }) => {
      const event = Math.max(index, 1);
      const before = tallies[event - 1]?.counter ?? 0;
      const outcome = before + gain > 0 ? "step, and drop to" : faulty ? "no step, yet drop to" : "no step, so stay at";
      return {
        name: `${name} at event ${event}`,
        symbols: `counter + ${name} steps`,
        numbers: `${n(before)} + ${gain}`,
        result: `${n(before + gain)}: ${outcome} ${n(tallies[event]?.counter ?? 0)}`,
      };
    }),
  challenge: {
    task: "Make Y rest at exactly one event, and Z take its first step at event 2.",
    solution: { y: 30, z: 10 },
    judge({ axes: [y, z] }) {
      const rests = EVENTS - (y.tallies.at(-1)?.steps ?? 0);
      const first = z.tallies.findIndex(({ steps }) => steps > 0);
      return {
        passed: rests === 1 && first === 2,
        says: `Y rests at ${rests} of the ${EVENTS} events, and Z ${first < 0 ? "never steps" : `first steps at event ${first}`}.`,
      };
    },
  },
});

export default {
  title: "Straight lines",
  question: "How do three motors draw one straight line?",
  stage: "Interrupt",
  parts: [dda],
} satisfies Lesson;
