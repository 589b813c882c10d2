import { n } from "../../lessons/figure/numbers";
import { SpeedPlot } from "../../lessons/pictures/plot";
import { Readouts } from "../../lessons/pictures/words";
import { counted } from "../../ui/format";
import { trouble } from "../define";
import scenario from "./02-fine-detail.scn?raw";

const pieces = (mm: number): string[] => Array(200 / Math.abs(mm)).fill(`X${mm}`);
const moves = { coarse: pieces(2), medium: pieces(-0.4), fine: pieces(0.1) };

export default trouble({
  title: "Finer detail runs slower",
  seen: "The same shape at the same feed takes three times as long when it is exported more finely.",
  cause:
    "The tool must always be able to stop within the moves that the planner holds. Fifteen moves of 0.1 mm are 1.5 mm, and at 200 mm/s² that allows about 24 mm/s. The wire is not to blame: lines are always waiting in the ring.",
  fix: "Give the planner more room, with `$401=320`. On Grbl itself, export with a looser tolerance or raise the acceleration.",
  reported: ["gnea/grbl", 223],
  lesson: "look-ahead",
  scenario,
  broken: { ...moves, blocks: 15 },
  mended: { ...moves, blocks: 320 },
  examine(take) {
    const stops = take.duringMotion();
    // Halfway along the third line.
    const momentS = take.pulses(0)[500 * 80] ?? 0;
    const { speedMmS, cause } = take.frameAt(momentS);
    const says = `Moves of 0.1 mm run at ${n(speedMmS)} mm/s, limited by ${cause === "lookAhead" ? "look-ahead" : `the ${cause}`}.`;
    return { symptom: speedMmS < 99, says, momentS, stops, speed: take.speed(stops) };
  },
  show(scene) {
    const { plannerBlocks, plannerSize, wire } = scene.take.frameAt(scene.nowS);
    return (
      <>
        <Readouts
          values={{
            "Three lines of 200 mm, in moves of": "2, then 0.4, then 0.1 mm",
            Planner: `${plannerBlocks} of ${plannerSize} blocks`,
            "Waiting in the ring": counted(wire.ringUsed, "byte"),
          }}
        />
        <SpeedPlot scene={scene} feedMmS={100} height={280} />
      </>
    );
  },
});
