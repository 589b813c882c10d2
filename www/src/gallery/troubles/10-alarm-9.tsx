import { most, ys } from "../../lessons/figure/numbers";
import { trouble } from "../define";
import { examineHoming, Homing } from "../homing";
import scenario from "./10-alarm-9.scn?raw";

export default trouble({
  title: "ALARM:9",
  seen: "Homing never tries X and Y, whose switches are fine, and gives up after a long wait.",
  cause:
    "Homing lifts Z first, to get the tool clear of the work. This machine has no Z switch, so Z searches for one and a half times its travel of 20 mm, and the cycle fails before X and Y have had their turn.",
  fix: "Fit a Z switch. On a machine with no Z axis, Detent can home the others singly, with `$HX` and `$HY`.",
  reported: ["gnea/grbl", 773],
  lesson: "states",
  scenario,
  broken: { zSwitch: "none" },
  mended: { zSwitch: "8" },
  examine(take) {
    const homing = examineHoming(take, 2);
    return {
      ...homing,
      says: `Z rose ${Math.round(most(ys(homing.position)))} mm, and homing ended in ${homing.alarm ?? take.report.state}.`,
    };
  },
  show: (scene) => (
    <Homing
      scene={scene}
      axis="z"
      rules={[
        { y: 20, label: "Z’s travel" },
        { y: 30, label: "the search ends" },
      ]}
    />
  ),
});
