import { gaps, median, n } from "../../lessons/figure/numbers";
import { SpeedPlot } from "../../lessons/pictures/plot";
import { Conversation } from "../../lessons/pictures/words";
import { formatHz } from "../../ui/format";
import { trouble } from "../define";
import scenario from "./15-too-fast.scn?raw";

export default trouble({
  title: "Too fast for the controller",
  seen: "After a change to finer microsteps, an axis no longer reaches its top speed.",
  cause:
    "400 steps a millimetre at 6,000 mm/min is 40,000 pulses a second, and an Arduino Uno manages 30,000. Grbl tries anyway, and may lose steps or stop answering. Detent holds the move to the ceiling in `$408`, and says so.",
  fix: "Set the driver to half as many microsteps, and `$100=200` to match. Or use a faster chip.",
  reported: ["grbl/grbl", 1284],
  lesson: "step-and-dir",
  scenario,
  broken: { scale: 400 },
  mended: { scale: 200 },
  examine(take) {
    const stops = take.duringMotion();
    const momentS = stops[150] ?? 0;
    const { speedMmS, cause } = take.frameAt(momentS);
    const says = `The axis runs at ${n(speedMmS)} mm/s, on pulses of ${formatHz(1 / median(gaps(take.pulses(0))))}.`;
    return { symptom: cause === "stepRate", says, momentS, stops, speed: take.speed(stops) };
  },
  show: (scene) => (
    <>
      <SpeedPlot scene={scene} feedMmS={100} height={240} />
      <Conversation scene={scene} rows={4} />
    </>
  ),
});
