import { Losses, WhyNow } from "../../views/why";
import type { Bench } from "../bench";
import { trialOf } from "./trials";

export function Why({ bench }: { bench: Bench }) {
  const emulator = bench.emulator.value;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <div class="tool" tabIndex={0}>
      <WhyNow emulator={emulator} />
      <Losses emulator={emulator} onTry={(number) => bench.compare(trialOf(number, emulator.settings()))} />
    </div>
  );
}
