import { Console } from "../../controls/console";
import { Tabs } from "../../ui/choice";
import { lazy } from "../../ui/lazy";
import type { Bench } from "../bench";
import { TABS } from "../layout";
import "./tools.css";

const Settings = lazy(async () => (await import("./settings")).Settings);
const Faults = lazy(async () => (await import("./faults")).Faults);
const Why = lazy(async () => (await import("./why")).Why);

export function ToolsPanel({ bench }: { bench: Bench }) {
  const { tab } = bench.layout;
  return (
    <section class="panel area-tools" aria-label="Tools">
      <header>
        <Tabs label="Tool" options={TABS} value={tab.value} onChange={(name) => (tab.value = name)} />
      </header>
      <div role="tabpanel" aria-label={`The ${tab.value} tool`}>
        {tab.value === "console" && <Console remote={bench.remote.value} />}
        {tab.value === "settings" && <Settings bench={bench} />}
        {tab.value === "faults" && <Faults bench={bench} />}
        {tab.value === "why" && <Why bench={bench} />}
      </div>
    </section>
  );
}
