import "./tools.css";
import { Console } from "../../controls/console";
import { Tabs } from "../../ui/choice";
import { Losses, WhyNow } from "../../views/why";
import type { Bench } from "../bench";
import { TABS } from "../layout";
import { Faults } from "./faults";
import { Settings } from "./settings";
import { trialOf } from "./trials";

function Why({ bench }: { bench: Bench }) {
  const emulator = bench.emulator.value;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <div class="tool" tabIndex={0}>
      <WhyNow emulator={emulator} />
      <Losses emulator={emulator} onTry={(number) => bench.compare(trialOf(number, emulator.settings()))} />
    </div>
  );
}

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
