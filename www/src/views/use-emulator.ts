import { useEffect, useState } from "preact/hooks";
import { loadCore } from "../shim/core";
import { Emulator } from "../shim/emulator";
import { reducedMotion } from "../ui/theme";

const LOOP_REST_MS = 900;

interface Options {
  /** Start playing, unless the reader has asked for reduced motion. */
  play?: boolean;
  speed?: number;
  /** At the end, go back to the scenario's moment, or to its start. */
  loop?: boolean;
}

function open(scenario: string, { play = false, speed = 1, loop = false }: Options): Emulator {
  const emulator = new Emulator(scenario);
  const { timer } = emulator;
  const startTicks = emulator.about().momentTicks ?? 0;
  timer.looksAhead = true;
  timer.speed = speed;
  timer.seek(startTicks);
  if (play && !reducedMotion.matches) timer.play();
  let resting = false;
  const hasEnded = () => timer.playing && timer.progress === "settled";
  emulator.subscribe(() => {
    if (!loop || resting || !hasEnded()) return;
    resting = true;
    setTimeout(() => {
      if (hasEnded()) timer.seek(startTicks);
      resting = false;
    }, LOOP_REST_MS);
  });
  return emulator;
}

/** An emulator for as long as the component lives and the scenario stays the same. Undefined while the core loads. */
export function useEmulator(scenario: string, options: Options = {}): Emulator | undefined {
  const [emulator, setEmulator] = useState<Emulator>();
  useEffect(() => {
    let wanted = true;
    loadCore().then(() => wanted && setEmulator(open(scenario, options)));
    return () => {
      wanted = false;
    };
  }, [scenario]);
  useEffect(() => () => emulator?.dispose(), [emulator]);
  useEffect(() => {
    if (emulator && options.speed) emulator.timer.speed = options.speed;
  }, [options.speed]);
  return emulator;
}
