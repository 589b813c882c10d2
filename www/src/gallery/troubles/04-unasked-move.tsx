import { evenly } from "../../lessons/figure/define";
import { Ring } from "../../lessons/pictures/ring";
import { Conversation, Readouts } from "../../lessons/pictures/words";
import { counted } from "../../ui/format";
import { trouble } from "../define";
import scenario from "./04-unasked-move.scn?raw";

const moves: string[] = Array(12).fill("G1X-125.75");

export default trouble({
  title: "A move nobody asked for",
  seen: "The machine ends up at a position that is nowhere in the program.",
  cause:
    "During a two-second pause the controller reads nothing, and the sender posts twelve lines of 11 bytes. The ring holds 128, so the end of the last line is dropped. What is left, `G1X-125`, fuses with the next line, `Y10`, into a move that is perfectly legal.",
  fix: "Use a sender that waits for each `ok`, or counts characters, instead of pasting a file into a terminal. Detent’s own dialect, `$400=1`, stops with an alarm at the first lost byte.",
  reported: ["gnea/grbl", 302],
  lesson: "wire",
  scenario,
  broken: { how: "post", moves },
  mended: { how: "send", moves },
  examine(take) {
    const { droppedBytes, positionMm } = take.report;
    const says = `With ${counted(droppedBytes, "byte")} lost, the tool ended at X${positionMm[0].toFixed(2)}.`;
    return { symptom: Math.abs(positionMm[0] + 125.75) > 0.01, says, momentS: 1, stops: evenly(0, take.endS) };
  },
  show(scene) {
    const { wire, positionMm } = scene.take.frameAt(scene.nowS);
    return (
      <>
        <Ring wire={wire} />
        <Readouts values={{ X: `${positionMm[0].toFixed(2)} mm`, Y: `${positionMm[1].toFixed(2)} mm` }} />
        <Conversation scene={scene} rows={10} />
      </>
    );
  },
});
