import { trouble } from "../define";
import { examineHoming, Homing } from "../homing";
import scenario from "./11-positive-moves-alarm.scn?raw";

const SWITCH_MM = 4;

export default trouble({
  title: "Every positive move alarms",
  seen: "With soft limits on, a freshly homed machine refuses even G0 X5.",
  cause:
    "The switches are at the positive ends, and homing calls that corner zero. The whole table therefore has negative coordinates, here from −30 to 0, and X5 lies 5 mm beyond the switch.",
  fix: "Put the work’s origin on the table, once: `G10 L2 P1 X-30 Y-30`. Programs then count from that corner.",
  reported: ["gnea/grbl", 801],
  lesson: "states",
  scenario,
  broken: { origin: [] as string[] },
  mended: { origin: ["G10 L2 P1 X-30 Y-30"] },
  examine(take) {
    const homing = examineHoming(take, 0, SWITCH_MM);
    const target = 5 + take.frameAt(take.endS).workOffsetMm[0];
    return {
      ...homing,
      target,
      says: `X5 means machine X${target}, and the move ended in ${homing.alarm ?? take.report.state}.`,
    };
  },
  show: (scene) => (
    <Homing
      scene={scene}
      axis="x"
      rules={[
        { y: 0, label: "the switch, where the table ends" },
        { y: scene.target, label: "where G0 X5 points" },
        { y: -30, label: "the table’s other end" },
      ]}
    />
  ),
});
