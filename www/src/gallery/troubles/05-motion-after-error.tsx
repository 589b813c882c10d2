import { range } from "../../lessons/figure/controls";
import { polar, radians } from "../../lessons/figure/numbers";
import { Plot } from "../../lessons/pictures/plot";
import { Conversation } from "../../lessons/pictures/words";
import type { Point } from "../../views/paint";
import { trouble } from "../define";
import scenario from "./05-motion-after-error.scn?raw";

const END = range(-90, 90, 10).map((degrees) => polar(6, radians(degrees)));
const OUTLINE: Point[] = [[0, 0], ...END.map(([x, y]): Point => [30 + x, 6 + y]), [0, 12], [0, 0]];

export default trouble({
  title: "Motion after an error",
  seen: "The sender reports an error and stops, but the tool cuts on, straight across the part.",
  cause:
    "A refused line is skipped, and nothing more. A sender that keeps the ring full has already sent the lines behind it, and cannot call them back. They run from where the tool is, not from where the arc would have ended.",
  fix: "Send one line at a time, so that nothing is behind the bad one. Better still, find it first with check mode (`$C`) or `detent check`.",
  reported: ["grbl/grbl", 740],
  lesson: "wire",
  scenario,
  broken: { sender: "counting" },
  mended: { sender: "waiting" },
  examine(take) {
    const stops = take.duringMotion(150);
    const beyondMm = Math.round(take.report.distanceMm - 30);
    const says = `The arc got ${take.heard(/^error/)[0]?.text ?? "ok"}, and the tool went ${beyondMm} mm past that point.`;
    const slant = take.pulses(1);
    return {
      symptom: beyondMm > 0,
      says,
      momentS: slant[Math.floor(slant.length * 0.35)] ?? take.pulses().at(-1) ?? 0,
      stops,
      path: take.path(stops),
    };
  },
  show: (scene) => (
    <>
      <Plot
        title="From above: Y, mm"
        square
        height={260}
        across={{ title: "X, mm", range: [-2, 38] }}
        up={[0, 12]}
        dot={scene.take.toolAt(scene.nowS)}
        series={[
          { name: "the part", ink: "muted", style: "dashed", points: OUTLINE },
          { name: "the cut", ink: "x", points: scene.path.slice(0, scene.index + 1) },
        ]}
      />
      <Conversation scene={scene} rows={2} />
    </>
  ),
});
