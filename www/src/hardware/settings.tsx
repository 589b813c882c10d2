import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { download } from "../ui/download";
import { messageOf } from "../ui/format";
import type { Program } from "../workbench/saved";
import { backUp } from "./backup";
import type { Connection } from "./connection";
import { type Copy, copyToEmulator } from "./copy";

/** Taking the controller's settings elsewhere: into the emulator, with `program`, or into a file. */
export function Settings({ connection, program }: { connection: Connection; program?: Program }) {
  const copy = useSignal<Copy>();
  const problem = useSignal("");
  useEffect(() => {
    copy.value = undefined;
  }, [program]);

  const attempt = (failure: string, work: () => Promise<unknown>) => () => {
    problem.value = "";
    copy.value = undefined;
    work().catch((cause) => (problem.value = `${failure} ${messageOf(cause)}`));
  };
  const makeCopy = attempt("Nothing was copied.", async () => (copy.value = await copyToEmulator(connection, program)));
  const save = attempt("Nothing was saved.", async () => download("controller-backup.nc", await backUp(connection)));

  return (
    <>
      <p class="muted">
        An emulated copy of this machine lets you try the job, or share a problem as a link. A backup, run as a job,
        puts its settings and work offsets back.
      </p>
      <div class="row">
        <button type="button" disabled={!connection.isReady} onClick={makeCopy}>
          Copy settings to the emulator
        </button>
        <button type="button" disabled={!connection.isReady} onClick={save}>
          Save a backup
        </button>
        {copy.value && (
          <a href={copy.value.link} target="_blank" rel="noopener">
            Open the copy
          </a>
        )}
      </div>
      {copy.value?.leftOut.map((reason) => (
        <p key={reason} class="notice warning">
          {reason}
        </p>
      ))}
      {problem.value && (
        <p class="notice bad" role="alert">
          {problem.value}
        </p>
      )}
    </>
  );
}
