import { useComputed, useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { Tabs } from "../ui/choice";
import { messageOf } from "../ui/format";
import { Icon, IconButton } from "../ui/icon";
import { live } from "../views/live";
import type { Bench } from "./bench";
import { openFile } from "./files";

const TEXTS = [
  ["program", "G-code"],
  ["scenario", "Scenario"],
] as const;

export function CodePanel({ bench }: { bench: Bench }) {
  const shown = useSignal<(typeof TEXTS)[number][0]>("program");
  const editors = useSignal<typeof import("./editor")>();
  const hasShownScenario = useSignal(false);
  const chooser = useRef<HTMLInputElement>(null);
  useEffect(() => {
    import("./editor").then(
      (loaded) => (editors.value = loaded),
      (cause) => (bench.notice.value = { tone: "bad", text: `The editor could not be loaded. ${messageOf(cause)}` }),
    );
  }, []);
  const isWorking = useComputed(() => {
    const { job, state } = live(bench.emulator.value).frame.value;
    return job?.state === "streaming" || state === "Run" || state === "Hold";
  });
  const { ProgramEditor, ScenarioEditor } = editors.value ?? {};

  return (
    <section class="panel area-code" aria-label="Code">
      <header>
        <Tabs
          label="Text"
          options={TEXTS}
          value={shown.value}
          onChange={(text) => {
            shown.value = text;
            hasShownScenario.value = true;
          }}
        />
        <span class="spacer" />
        <input
          ref={chooser}
          type="file"
          hidden
          onChange={({ currentTarget: input }) => {
            if (input.files?.[0]) openFile(bench, input.files[0]);
            input.value = "";
          }}
        />
        <IconButton icon="open" label="Open a G-code or scenario file" onClick={() => chooser.current?.click()} />
        <IconButton icon="stop" label="Stop the job" disabled={!isWorking.value} onClick={() => bench.stop()} />
        <button
          type="button"
          class="primary"
          title="Send this program to the controller (Ctrl-Enter)"
          onClick={() => bench.run()}
        >
          <Icon name="play" />
          Run
        </button>
      </header>
      <div role="tabpanel" aria-label="Program text" hidden={shown.value !== "program"}>
        {ProgramEditor && <ProgramEditor bench={bench} />}
      </div>
      <div role="tabpanel" aria-label="Scenario text" hidden={shown.value !== "scenario"}>
        {ScenarioEditor && hasShownScenario.value && <ScenarioEditor bench={bench} />}
      </div>
    </section>
  );
}
