import { evenly } from "../../lessons/figure/define";
import { Conversation, Readouts } from "../../lessons/pictures/words";
import { trouble } from "../define";
import scenario from "./08-twice-the-oks.scn?raw";

export default trouble({
  title: "Twice the oks",
  seen: "Every line is answered twice, and a sender that counts answers runs ahead until it overflows the ring.",
  cause:
    "Windows ends a line with two characters, CR and LF, and the controller takes each as the end of a line. It sees a command and then an empty line, and an empty line gets its own `ok`.",
  fix: "End each line with LF alone.",
  reported: ["grbl/grbl", 780],
  lesson: "wire",
  scenario,
  broken: { ending: "\\r\\n" },
  mended: { ending: "\\n" },
  examine(take) {
    const answers = take.heard(/^ok/);
    return {
      symptom: answers.length > 3,
      says: `3 lines got ${answers.length} answers.`,
      momentS: answers.at(-1)?.seconds ?? 0,
      stops: evenly(0, take.endS, 150),
    };
  },
  show: (scene, { ending }) => (
    <>
      <Readouts values={{ "Each line ends in": ending === "\\n" ? "LF" : "CR LF" }} />
      <Conversation scene={scene} rows={10} />
    </>
  ),
});
