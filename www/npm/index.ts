/**
 * The npm package. Everything declared here is released and must keep working, so it names only what a sender's
 * tests need, and not all that the page's shim can do.
 */

import { encodeLink, loadCore } from "../src/shim/core";
import { Emulator as Shim } from "../src/shim/emulator";

export type State = "Idle" | "Run" | "Hold" | "Jog" | "Home" | "Alarm" | "Check" | "Door" | "Sleep";

/** The board's UART, in the shape of Web Serial's `SerialPort`. */
export interface Port extends EventTarget {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  /** `baudRate` is ignored: the wire's speed is the scenario's, 115,200 unless it says otherwise. */
  open(options?: { baudRate: number }): Promise<void>;
  close(): Promise<void>;
  /** Fails both streams and fires `disconnect`, as pulling the cable does. */
  unplug(): void;
}

/** The board's clock. It waits whenever nothing more can happen without an input. */
export interface Timer {
  /** Machine seconds for each real second. `Infinity` is flat out. */
  speed: number;
  readonly playing: boolean;
  play(): void;
  pause(): void;
  /** Pauses, and goes on by one step interrupt, slice, planner block or line. */
  step(unit: "interrupt" | "slice" | "block" | "line"): Promise<unknown>;
  /** Pauses, and goes on flat out until the controller enters a state, or nothing more happens. */
  runUntil(goal: { state: State } | "end"): Promise<unknown>;
}

/** One instant. Lists are X, Y, Z, A. */
export interface Frame {
  ticks: number;
  timerHz: number;
  /** A hash of every pin edge and byte so far, with its tick. */
  digest: string;
  state: State;
  alarm?: number;
  /** The machine position, as the controller has it. */
  positionMm: number[];
  speedMmS: number;
  wire: { droppedBytes: number };
  /** The simulated machine, which knows only the pins. Its positions are from where it started. */
  machine: { positionMm: number[]; netSteps: number[]; lostSteps: number[] };
}

export interface Emulator {
  readonly port: Port;
  readonly timer: Timer;
  frame(): Frame;
  /** Does a scenario's action now, such as `press limit-x` or `fault drop 100`. */
  act(action: string): void;
  /** Everything done so far, as text that replays it to the tick. */
  scenario(): string;
  /** The same as a link to the Detent page at `base`. */
  link(base: string): string;
  /** Stops the clock, unplugs the port and frees the memory. */
  dispose(): void;
}

class Linked extends Shim implements Emulator {
  link(base: string): string {
    return base + encodeLink(this.share("", "", false));
  }
}

/** A controller that has just booted, with its clock running in real time. */
export async function createEmulator(scenario = "scenario 1\nmachine stm32\n"): Promise<Emulator> {
  await loadCore();
  const emulator = new Linked(scenario);
  emulator.timer.play();
  return emulator;
}
