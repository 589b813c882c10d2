import "./dialogs.css";
import { Dialog } from "../../ui/dialog";
import { live } from "../../views/live";
import type { Bench } from "../bench";
import { Compare } from "./compare";
import { Export } from "./export";
import { Help } from "./help";
import { Listing } from "./listing";
import { Panic } from "./panic";
import { Share } from "./share";

const DIALOGS = {
  share: ["Share this run", Share],
  export: ["Export", Export],
  compare: ["Compare", Compare],
  listing: ["Copy a real machine's settings", Listing],
  help: ["How to use the workbench", Help],
} as const;

export function Dialogs({ bench }: { bench: Bench }) {
  const panic = live(bench.emulator.value).panic.value;
  const name = bench.dialog.value;
  if (panic) return <Panic bench={bench} />;
  if (!name) return null;
  const [title, Content] = DIALOGS[name];
  return (
    <Dialog key={name} title={title} onClose={() => (bench.dialog.value = undefined)}>
      <Content bench={bench} />
    </Dialog>
  );
}
