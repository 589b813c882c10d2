import { tables } from "../shim/core";
import type { Frame } from "../shim/types";

/** Whether an output is high, or an input's contact closed. Names are the simulator's: `limit_x`, `spindle`. */
export function isPinSet(frame: Frame, name: string): boolean {
  const bit = tables().pins.indexOf(name);
  return bit >= 0 && (frame.pins & (1 << bit)) !== 0;
}
