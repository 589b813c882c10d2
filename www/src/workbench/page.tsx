import "./workbench.css";
import { useEffect, useState } from "preact/hooks";
import { headerTools } from "../app/app";
import { isEmbedded } from "../app/router";
import { useMachineKeys } from "../controls/jog";
import { JogPad } from "../controls/jog-pad";
import { Tabs } from "../ui/choice";
import { messageOf } from "../ui/format";
import { lazy } from "../ui/lazy";
import { live } from "../views/live";
import { Pipeline } from "../views/pipeline";
import { autosave } from "./autosave";
import type { Bench } from "./bench";
import { CodePanel } from "./code-panel";
import { useDropAndPaste } from "./files";
import { HeaderTools } from "./header-tools";
import { PANELS } from "./layout";
import { LinkBar } from "./link-bar";
import { openBench } from "./open";
import { TimeBar } from "./time-bar";
import { ToolsPanel } from "./tools/tools";
import { MachinePanel, PlannerPanel, ScopePanel, StatesPanel } from "./view-panels";

const Dialogs = lazy(async () => (await import("./dialogs/dialogs")).Dialogs);

function Workbench({ bench }: { bench: Bench }) {
  const { panel } = bench.layout;
  useMachineKeys(bench.remote.value);
  useDropAndPaste(bench);
  useEffect(() => {
    const tools = <HeaderTools bench={bench} />;
    const stopSaving = isEmbedded ? undefined : autosave(bench);
    headerTools.value = tools;
    return () => {
      if (headerTools.value === tools) headerTools.value = null;
      stopSaving?.();
      bench.dispose();
    };
  }, [bench]);
  return (
    <div class="workbench" data-panel={panel.value}>
      <h1 class="visually-hidden">Workbench</h1>
      <LinkBar bench={bench} />
      <div class="panels">
        <div class="panel-tabs">
          <Tabs label="Panel" options={PANELS} value={panel.value} onChange={(name) => (panel.value = name)} />
        </div>
        <CodePanel bench={bench} />
        <MachinePanel bench={bench} />
        <div class="area-control">
          <StatesPanel bench={bench} />
          <section class="panel" aria-label="Controls">
            <JogPad remote={bench.remote.value} />
          </section>
        </div>
        <ToolsPanel bench={bench} />
        <div class="panel area-pipeline">
          <Pipeline emulator={bench.emulator.value} />
        </div>
        <PlannerPanel bench={bench} />
        <ScopePanel bench={bench} />
      </div>
      <TimeBar bench={bench} />
      {(bench.dialog.value || live(bench.emulator.value).panic.value) && <Dialogs bench={bench} />}
    </div>
  );
}

export default function Page({ path }: { path: string }) {
  const [opened, setOpened] = useState<{ path: string; bench?: Bench; failure?: unknown }>();
  useEffect(() => {
    let wanted = true;
    openBench(path).then(
      (bench) => (wanted ? setOpened({ path, bench }) : bench.dispose()),
      (failure) => setOpened({ path, failure }),
    );
    return () => {
      wanted = false;
    };
  }, [path]);
  if (opened?.path !== path) return <p class="loading muted">Starting the firmware…</p>;
  if (opened.bench) return <Workbench bench={opened.bench} />;
  return (
    <p class="loading" role="alert">
      The firmware could not be started. {messageOf(opened.failure)}
    </p>
  );
}
