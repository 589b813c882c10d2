import { n } from "../../lessons/figure/numbers";
import { Burn, contrast, measureBurn } from "../../lessons/pictures/burn";
import { trouble } from "../define";
import scenario from "./12-burnt-corners.scn?raw";

export default trouble({
  title: "Burnt or blank corners",
  seen: "A laser’s lines are right in the middle and scorched at every end and corner.",
  cause:
    "`M3` holds the power steady while the head slows for a corner, so each millimetre there gets several times the energy.",
  fix: "Use `M4`, which scales the power with the speed. If the corners then come out blank, the laser is not firing at low power: raise the acceleration or lower the feed.",
  reported: ["gnea/grbl", 235],
  lesson: "lasers-and-corexy",
  scenario,
  broken: { mode: "M3" },
  mended: { mode: "M4" },
  examine(take) {
    const spots = measureBurn(take, 60);
    const says = `The heaviest burn is ${n(contrast(spots))} times the lightest.`;
    return {
      symptom: contrast(spots) > 1.3,
      says,
      momentS: spots.at(-1)?.seconds ?? 0,
      stops: take.duringMotion(),
      spots,
    };
  },
  show: (scene) => <Burn scene={scene} />,
});
