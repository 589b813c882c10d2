import { tables } from "../shim/core";
import { Select } from "../ui/choice";
import { Icon, IconButton } from "../ui/icon";
import { Menu } from "../ui/menu";
import { type Bench, freshRun } from "./bench";
import { EXAMPLES } from "./examples/list";
import { DEMO, demoRun } from "./open";
import { presetSetup } from "./setup";

export function HeaderTools({ bench }: { bench: Bench }) {
  const { presets } = tables();
  const changeMachine = (name: string) => {
    const preset = presets.find((each) => each.name === name);
    bench.replace(freshRun(presetSetup(name)));
    bench.offerUndo(`${preset?.about} Press Run to try your program on it.`);
  };
  const playDemo = () => {
    bench.replace(demoRun());
    bench.program.value = DEMO;
    bench.offerUndo("The demo has replaced your run and your program.");
  };
  return (
    <>
      <Menu label="Examples">
        <button type="button" onClick={playDemo}>
          The opening demo
        </button>
        {EXAMPLES.map(([name, title]) => (
          <a key={name} href={`#/example/${name}`}>
            {title}
          </a>
        ))}
      </Menu>
      <Select
        label="Machine"
        options={presets.map(({ name, title }) => [name, title] as const)}
        value={bench.emulator.value.about().machine}
        onChange={changeMachine}
      />
      <IconButton icon="download" label="Export" onClick={() => (bench.dialog.value = "export")} />
      <button type="button" class="primary" onClick={() => (bench.dialog.value = "share")}>
        <Icon name="link" />
        Share
      </button>
      <IconButton icon="help" label="Help and keys" onClick={() => (bench.dialog.value = "help")} />
    </>
  );
}
