import { Board, type Recording, type Source } from "../wasm/detent_web";
import { isPanic } from "./core";
import { Timer } from "./timer";
import type * as View from "./types";
import { Uart } from "./uart";

/** The firmware on a simulated board and machine. `loadCore` must have finished before one is made. */
export class Emulator {
  readonly board: Board;
  readonly port: Uart;
  readonly timer: Timer;
  /** Set once the wasm has panicked. From then on only `scenario`, `outline` and `about` work. */
  panic?: Error;
  /** How many inputs have been recorded or taken back since the scenario was opened. */
  edits = 0;
  /** When the latest input was made, unless it has been taken back. */
  lastInputTicks?: number;

  // A panic leaves the board borrowed for ever, so the recording that reproduces it is kept apart.
  #recording: Recording;
  #listeners = new Set<() => void>();
  #disposed = false;

  /** Starts paused at power-up. Throws an Error that names the line if the scenario cannot be read. */
  constructor(scenario: string | Board) {
    this.board = typeof scenario === "string" ? new Board(scenario) : scenario;
    this.#recording = this.board.recording();
    this.port = new Uart((bytes) => this.#record(() => this.board.write(bytes)));
    this.timer = new Timer(this.board, (calls) => this.#run(calls));
  }

  get isAlive(): boolean {
    return !this.#disposed && !this.panic;
  }

  /** Calls `listener` after every change, until the returned function is called. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Stops the timer, unplugs the port and frees the memory. */
  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.timer.stop();
    if (this.port.writable) this.port.unplug();
    this.#recording.free();
    if (!this.panic) this.board.free();
  }

  /** Does a scenario's action now, such as `press limit-x`, and records it. In the past, that starts a branch. */
  act(action: string): void {
    this.#record(() => this.board.act(action));
  }

  /** Streams G-code through the simulator's own sender. */
  startJob(name: string, source: Source): void {
    this.#record(() => this.board.startJob(name, source));
  }

  /** Returns to the future that the latest branch dropped. */
  undoBranch(): void {
    this.#record(() => {
      this.board.undoBranch();
      this.lastInputTicks = undefined;
    });
  }

  /** The same run from power-up with other settings. */
  variant(changes: readonly View.SettingChange[]): Emulator {
    return new Emulator(this.board.variant(changes));
  }

  /** Everything done so far, as text that replays it to the tick. */
  scenario(): string {
    return this.#recording.text();
  }

  /** The scenario without the text of its programs. */
  outline(): string {
    return this.#recording.outline();
  }

  /** The scenario with the core's version and the digest, to open at the present tick or from the start. */
  share(note: string, view: string, atThisMoment: boolean): string {
    return this.board.share(note, view, atThisMoment);
  }

  about(): View.About {
    return this.#recording.about();
  }

  frame(): View.Frame {
    return this.board.frame();
  }

  timeline(): View.Timeline {
    return this.board.timeline();
  }

  /** The run up to the frontier. */
  report(): View.Report {
    return this.board.report();
  }

  /** The planner's blocks, oldest first. */
  blocks(max: number): View.Block[] {
    return this.board.blocks(max);
  }

  slices(): View.Slice[] {
    return this.board.slices();
  }

  marks(fromTicks: number, toTicks: number, max: number): View.Mark[] {
    return this.board.marks(fromTicks, toTicks, max);
  }

  console(max: number): View.ConsoleLine[] {
    return this.board.console(max);
  }

  curve(fromTicks: number, toTicks: number, columns: number): View.Curve {
    return this.board.curve(fromTicks, toTicks, columns);
  }

  /** Every step pulse in a window, or undefined when there are too many. */
  pulses(fromTicks: number, toTicks: number): View.Pulse[] | undefined {
    return this.board.pulses(fromTicks, toTicks);
  }

  /** The controller's settings at the present tick, by number. */
  settings(): Map<number, number> {
    return new Map(this.board.settings());
  }

  /** Ends this emulator if `cause` is a panic, and throws anything else. For code that calls `board` itself. */
  fail(cause: unknown): void {
    if (!isPanic(cause)) throw cause;
    this.panic = cause;
    this.timer.stop();
    this.port.unplug();
    this.#notify();
  }

  #record(input: () => void): void {
    this.#run(() => {
      this.lastInputTicks = this.board.ticks();
      input();
      this.#recording.free();
      this.#recording = this.board.recording();
      this.edits++;
      this.timer.wake();
    });
  }

  #run(calls: () => void): void {
    if (!this.isAlive) return;
    try {
      calls();
      this.port.deliver(this.board.read());
      this.#notify();
    } catch (cause) {
      this.fail(cause);
    }
  }

  #notify(): void {
    for (const listener of [...this.#listeners]) listener();
  }
}
