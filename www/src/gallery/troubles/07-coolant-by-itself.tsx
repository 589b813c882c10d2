import { evenly } from "../../lessons/figure/define";
import { Lanes } from "../../lessons/pictures/lanes";
import { Readouts, Table } from "../../lessons/pictures/words";
import { trouble } from "../define";
import scenario from "./07-coolant-by-itself.scn?raw";

const FLOOD_PIN = 11;
const comment = "(6\u00a0mm cutter \u2013 roughing)";

export default trouble({
  title: "Coolant or feed changes by itself",
  seen: "The coolant comes on and the feed creeps up, with no such order in the job.",
  cause:
    "A comment holds a no-break space and an en dash, as pasted from a web page. In UTF-8 they end in the bytes 0xA0 and 0x93. Every byte from 0x80 up is a real-time command, and those two mean “toggle flood coolant” and “feed up by 1 %”.",
  fix: "Use a sender that strips comments, or save the file as plain ASCII.",
  reported: ["gnea/grbl", 1132],
  lesson: "wire",
  scenario,
  broken: { sender: "raw", comment },
  mended: { sender: "clean", comment },
  examine(take) {
    const stops = evenly(0, take.endS, 150);
    const curve = take.sample(stops);
    const { pins, overrides } = take.frameAt(0.6);
    const flood = (pins >> FLOOD_PIN) & 1;
    return {
      symptom: flood === 1 || overrides.feed !== 100,
      says: `The coolant is ${flood ? "on" : "off"}, and the feed is at ${overrides.feed} %.`,
      momentS: 0.6,
      stops,
      flood: curve((frame) => (frame.pins >> FLOOD_PIN) & 1),
      faster: curve((frame) => frame.overrides.feed - 100),
    };
  },
  show: (scene) => (
    <>
      <Readouts values={{ "The file says": comment }} />
      <Table
        title="What a raw sender puts on the wire"
        rows={[
          ["Character", "Bytes", "The last byte means"],
          ["no-break space", "C2 A0", "toggle flood coolant"],
          ["en dash", "E2 80 93", "feed + 1 %"],
        ]}
      />
      <Lanes
        title="The controller"
        scene={scene}
        laneHeight={60}
        lanes={[
          { name: "coolant", ink: "z", levels: scene.flood },
          { name: "feed +1", ink: "a", levels: scene.faster },
        ]}
      />
    </>
  ),
});
