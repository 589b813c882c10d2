import { useSignal } from "@preact/signals";
import { counted, formatCount, messageOf } from "../ui/format";
import { Panel } from "../ui/panel";
import { readText } from "../workbench/files";
import type { Program } from "../workbench/saved";
import type { Connection } from "./connection";
import { type Copy, copyToEmulator } from "./copy";

const ENDINGS = { streaming: "sending", done: "all sent", stopped: "stopped", failed: "failed" };

/** Choosing a file, running it on the machine, and trying it in the emulator first. */
export function Job({ connection }: { connection: Connection }) {
  const program = useSignal<Program>();
  const copy = useSignal<Copy>();
  const problem = useSignal("");
  const job = connection.job.value;
  const { state } = connection.status.value;
  const isReady = connection.isOpen.value && connection.identity.value !== undefined && !connection.isStreaming;

  const attempt = async (failure: string, work: () => Promise<void>) => {
    problem.value = "";
    copy.value = undefined;
    await work().catch((cause) => (problem.value = `${failure} ${messageOf(cause)}`));
  };
  const choose = (file?: File) =>
    attempt(`${file?.name} cannot be opened.`, async () => {
      program.value = undefined;
      if (file) program.value = { name: file.name, text: await readText(file) };
    });
  const makeCopy = () =>
    attempt("Nothing was copied.", async () => {
      copy.value = await copyToEmulator(connection, program.value);
    });

  return (
    <Panel title="Job" class="job">
      <div class="body">
        <input
          type="file"
          aria-label="G-code file"
          disabled={connection.isStreaming}
          onChange={(event) => choose(event.currentTarget.files?.[0])}
        />
        <div class="row">
          <button
            type="button"
            class="primary"
            disabled={!isReady || !program.value || state !== "Idle"}
            onClick={() => program.value && connection.startJob(program.value.name, program.value.text)}
          >
            Run on the machine
          </button>
          <button
            type="button"
            class="danger"
            title="Brake, then drop the queued moves and switch off the spindle"
            disabled={!connection.isOpen.value || !job}
            onClick={() => connection.stopJob()}
          >
            Stop
          </button>
          {state === "Alarm" && <span class="muted">Home or unlock first.</span>}
        </div>
        {job && (
          <div>
            <progress aria-label="Lines answered" max={job.lines} value={job.answered} />
            <div data-job={job.state}>
              {formatCount(job.answered)} of {counted(job.lines, "line")}, {ENDINGS[job.state]}
            </div>
          </div>
        )}
        <hr />
        <p class="muted">
          Make an emulated copy of this machine, to try the job there or to share a problem as a link.
        </p>
        <div class="row">
          <button type="button" disabled={!isReady} onClick={makeCopy}>
            Copy settings to the emulator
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
      </div>
    </Panel>
  );
}
