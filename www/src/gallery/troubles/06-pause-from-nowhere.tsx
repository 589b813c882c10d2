import { evenly } from "../../lessons/figure/define";
import { n } from "../../lessons/figure/numbers";
import { SpeedPlot } from "../../lessons/pictures/plot";
import { Ring } from "../../lessons/pictures/ring";
import { Readouts } from "../../lessons/pictures/words";
import { trouble } from "../define";
import scenario from "./06-pause-from-nowhere.scn?raw";

export default trouble({
  title: "A pause from nowhere",
  seen: "The machine goes into Hold, and nobody has touched anything.",
  cause:
    "The job has a comment, `(check clamps!)`, and the sender passes it on as it stands. `!` is the real-time byte for a feed hold. It is picked out as it arrives, before anything has looked for comments, so it acts while earlier lines are still running. In the ring, the comment has lost its `!`.",
  fix: "Use a sender that strips comments, or keep `!`, `~` and `?` out of them.",
  reported: ["gnea/grbl", 916],
  lesson: "wire",
  scenario,
  broken: { sender: "raw" },
  mended: { sender: "clean" },
  examine(take) {
    const stops = evenly(0, take.endS, 150);
    const { state, positionMm } = take.report;
    const says = `The machine ends in ${state}, ${n(positionMm[0])} mm into a job of 40.`;
    return { symptom: state === "Hold", says, momentS: 0.6, stops, speed: take.speed(stops) };
  },
  show(scene) {
    const { state, wire } = scene.take.frameAt(scene.nowS);
    return (
      <>
        <Readouts values={{ "The file says": "(check clamps!)", State: state }} />
        <Ring wire={wire} />
        <SpeedPlot scene={scene} feedMmS={20} height={180} />
      </>
    );
  },
});
