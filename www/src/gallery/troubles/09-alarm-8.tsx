import { n } from "../../lessons/figure/numbers";
import { trouble } from "../define";
import { examineHoming, Homing } from "../homing";
import scenario from "./09-alarm-8.scn?raw";

export default trouble({
  title: "ALARM:8",
  seen: "Homing finds the switch, backs off, and gives up.",
  cause:
    "A switch does not open where it closed. This one has to be released by 0.8 mm, and the pull-off, `$27`, is only 0.5 mm. The controller finds the switch still closed, and takes it to be stuck.",
  fix: "Pull off further than the switch needs: `$27=1.5`.",
  reported: ["gnea/grbl", 563],
  lesson: "states",
  scenario,
  broken: { pullOff: 0.5 },
  mended: { pullOff: 1.5 },
  examine(take) {
    const homing = examineHoming(take, 2);
    return {
      ...homing,
      says: `Homing ended in ${homing.alarm ?? take.report.state}, with Z ${n(2 - (homing.position.at(-1)?.[1] ?? 0))} mm back from the switch.`,
    };
  },
  show: (scene) => (
    <Homing
      scene={scene}
      axis="z"
      rules={[
        { y: 2, label: "the switch closes" },
        { y: 1.2, label: "and opens" },
      ]}
    />
  ),
});
