import { evenly } from "../../lessons/figure/define";
import { n } from "../../lessons/figure/numbers";
import { Plot } from "../../lessons/pictures/plot";
import { Conversation, Readouts } from "../../lessons/pictures/words";
import type { Point } from "../../views/paint";
import { trouble } from "../define";
import scenario from "./01-arc-refused.scn?raw";

export default trouble({
  title: "An arc is refused",
  seen: "A job from a CAM program stops at an ordinary arc with error:33.",
  cause:
    "An arc gives its end and its centre separately, so it has two radii, and they must agree. This file was written with two decimals. Rounding moved the end one way and the centre the other, and the radii differ by more than the 0.005 mm and 0.1 % that are allowed.",
  fix: "Have the CAM program write more decimals. Three are enough here; four in millimetres or five in inches are safe.",
  reported: ["gnea/grbl", 771],
  lesson: "arcs",
  scenario,
  broken: { end: 6.01, centre: 6 },
  mended: { end: 6.005, centre: 6.005 },
  examine(take) {
    const error = take.heard(/^error/)[0];
    const stops = evenly(0, take.endS, 100);
    const says = `The controller answered ${error?.text ?? "ok"}, and the tool moved ${n(take.report.distanceMm)} mm.`;
    return { symptom: error !== undefined, says, momentS: error?.seconds ?? take.endS, stops, path: take.path(stops) };
  },
  show(scene, { end, centre }) {
    const toEnd = Math.hypot(end, end - centre);
    const mm = (value: number) => `${value.toFixed(3)} mm`;
    const radii: Point[] = [
      [0, 0],
      [0, centre],
      [end, end],
    ];
    return (
      <>
        <Readouts
          values={{ "Radius to the start": mm(centre), "Radius to the end": mm(toEnd), Difference: mm(toEnd - centre) }}
        />
        <Plot
          title="From above: Y, mm"
          square
          height={220}
          across={{ title: "X, mm", range: [0, 6] }}
          up={[0, 6.6]}
          labels={{ start: [-0.8, -0.4], centre: [0, centre], end: [end, end + 0.1] }}
          dot={scene.take.toolAt(scene.nowS)}
          series={[
            { name: "the two radii", ink: "muted", style: "dashed", points: radii },
            { name: "the tool’s path", ink: "queued", points: scene.path },
          ]}
        />
        <Conversation scene={scene} rows={3} />
      </>
    );
  },
});
