import type { ReadonlySignal } from "@preact/signals";
import type { Emulator } from "../shim/emulator";
import type { Overrides } from "../shim/types";
import { live, whenChanged } from "../views/live";

export const REALTIME = { status: 0x3f, hold: 0x21, resume: 0x7e, reset: 0x18, cancelJog: 0x85 } as const;
const CONSOLE_LINES = 200;

export interface RemoteLine {
  sent: boolean;
  text: string;
  /** The job's source line that this answers. */
  line?: number;
}

export interface RemoteStatus {
  state: string;
  substate?: number;
  alarm?: number;
  needsReset: boolean;
  axes: number;
  positionMm: number[];
  workOffsetMm: number[];
  speedMmS: number;
  spindleRpm: number;
  overrides: Overrides;
}

/** Whether a hold or the door is still slowing the machine. Until it is at rest, the controller ignores a resume. */
export function isBraking({ state, substate }: Pick<RemoteStatus, "state" | "substate">): boolean {
  return substate === (state === "Door" ? 2 : 1);
}

/** Whether a reset now would lose the position. */
export function isUnderWay(status: Pick<RemoteStatus, "state" | "substate">): boolean {
  return status.state === "Run" || status.state === "Jog" || isBraking(status);
}

/** A Grbl controller as the console and the jog pad know it, whether emulated or at the end of a cable. */
export interface Remote {
  lines: ReadonlySignal<RemoteLine[]>;
  status: ReadonlySignal<RemoteStatus>;
  send(line: string): void;
  realtime(byte: number): void;
}

/**
 * Writes through the emulator's UART. It reads the state and the console from the run itself, so that both follow a
 * rewind and no polling ends up in the recording.
 */
export function emulatorRemote(emulator: Emulator): Remote {
  const { readout, timeline } = live(emulator);
  const latest = () => (emulator.isAlive ? emulator.console(1)[0] : undefined);
  return {
    status: readout,
    lines: whenChanged(
      emulator,
      () => `${timeline.value.epoch} ${timeline.value.consoleLines} ${latest()?.ticks}`,
      () => emulator.console(CONSOLE_LINES),
      [],
    ),
    send: (line) => emulator.port.write(new TextEncoder().encode(`${line}\n`)),
    realtime: (byte) => emulator.port.write(Uint8Array.of(byte)),
  };
}
