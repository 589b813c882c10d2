/** What the simulator shows of itself. Ticks count from power-up; lists of four are X, Y, Z, A. */

export type Four<T> = [T, T, T, T];
export type StateName = "Idle" | "Run" | "Hold" | "Jog" | "Home" | "Alarm" | "Check" | "Door" | "Sleep";

/** What limits the speed. */
export type Cause =
  "feed" | "axisRate" | "stepRate" | "corner" | "acceleration" | "lookAhead" | "wire" | "power" | "hold";

/** `settled`: nothing more happens without an input. `ceiling`: the run is 24 hours long. */
export type Progress = "reached" | "busy" | "settled" | "ceiling";
export type Unit = "interrupt" | "slice" | "block" | "line";
export type Goal = { state: StateName } | { line: number } | "lostStep" | "end";

export interface Overrides {
  feed: number;
  rapid: number;
  spindle: number;
}

export interface Job {
  name: string;
  state: "streaming" | "done" | "stopped" | "failed";
  lines: number;
  sent: number;
  answered: number;
  sentLine: number;
  answeredLine: number;
  errors: number;
  firstError?: { code: number; line: number };
}

export interface Rotor {
  commandedSteps: number;
  positionSteps: number;
  speedRevS: number;
  /** Electrical degrees; the motor pulls out past ±90. */
  loadAngleDeg: number;
  currentA: [number, number];
  availableTorqueNm: number;
  lostSteps: number;
}

/** One instant. `machine` knows only the pins; the rest is the firmware's own belief. */
export interface Frame {
  ticks: number;
  timerHz: number;
  digest: string;
  powered: boolean;
  axes: number;
  state: StateName;
  substate?: number;
  alarm?: number;
  needsReset: boolean;
  programPaused: boolean;
  positionMm: Four<number>;
  workOffsetMm: Four<number>;
  speedMmS: number;
  requestedMmS: number;
  cause?: Cause;
  overrides: Overrides;
  spindleRpm: number;
  duty: number;
  pins: number;
  line?: number;
  job?: Job;
  plannerBlocks: number;
  plannerSize: number;
  sliceCount: number;
  sliceSize: number;
  wire: {
    baud: number;
    queued: number;
    toController?: number;
    toHost?: number;
    ring: string;
    ringUsed: number;
    ringSize: number;
    inFlight: number;
    droppedBytes: number;
  };
  dda: {
    running: boolean;
    counters: Four<number>;
    threshold: number;
    periodTicks: number;
    nextTicks?: number;
    steps: number;
    interrupts: number;
  };
  machine: {
    corexy: boolean;
    /** From the starting point. */
    positionMm: Four<number>;
    netSteps: Four<number>;
    stepsPerMm: Four<number>;
    switchMm: Four<number | undefined>;
    travelMm: Four<number>;
    plateMm?: number;
    lostSteps: Four<number>;
    rotors: Four<Rotor | undefined>;
  };
  faults: string[];
  pressed: string[];
}

export interface Timeline {
  ticks: number;
  /** How far the run has been played, here or by looking ahead. */
  frontierTicks: number;
  /** How long it is known to last. */
  lengthTicks: number;
  timerHz: number;
  complete: boolean;
  endDigest?: string;
  verdict: "none" | "pending" | "exact" | "differs";
  canUndo: boolean;
  /** Changes whenever what was already played is dropped. */
  epoch: number;
  pathPoints: number;
  consoleLines: number;
  marks: number;
  stuck?: string;
}

export interface Block {
  id: number;
  line?: number;
  rapid: boolean;
  steps: Four<number>;
  lengthMm: number;
  remainingMm: number;
  accelerationMmS2: number;
  nominalMmS: number;
  nominalLimit: Cause;
  capMmS: number;
  brakingMmS: number;
  entryMmS: number;
  entryLimit: Cause | "bufferEnd";
  peakMmS: number;
  exitMmS: number;
}

export interface Slice {
  id: number;
  block: number;
  line?: number;
  interrupts: number;
  periodTicks: number;
  stride: number;
  speedMmS: number;
  cause: Cause;
}

export interface Mark {
  ticks: number;
  kind: "state" | "error" | "alarm" | "input" | "lost";
  text: string;
  line?: number;
}

export interface ConsoleLine {
  ticks: number;
  sent: boolean;
  text: string;
  line?: number;
}

/** One entry for each column; NaN past the frontier. */
export interface Curve {
  speedMinMmS: number[];
  speedMaxMmS: number[];
  requestedMmS: number[];
  rateMinHz: Four<number[]>;
  rateMaxHz: Four<number[]>;
  duty: number[];
  cause: (Cause | undefined)[];
  wireLoad: number[];
}

export interface Pulse {
  ticks: number;
  motor: number;
  negative: boolean;
}

export interface Loss {
  cause: Cause;
  seconds: number;
  setting?: number;
  advice: string;
}

export interface Report {
  seconds: number;
  motionS: number;
  idealS: number;
  distanceMm: number;
  rapidMm: number;
  minMm: Four<number>;
  maxMm: Four<number>;
  positionMm: Four<number>;
  peakMmS: number;
  pulses: Four<number>;
  lostSteps: Four<number>;
  droppedBytes: number;
  errors: { code: number; line?: number }[];
  errorCount: number;
  alarms: number[];
  state: StateName;
  digest: string;
  losses: Loss[];
}

export interface About {
  machine: string;
  note: string;
  momentTicks?: number;
  view?: string;
  core?: string;
  /** The names of the scenario's inline programs. */
  programs: string[];
}

export type SettingChange = readonly [number: number, value: number];

export interface Message {
  code: number;
  summary: string;
  advice: string;
}

export interface Setting {
  number: number;
  name: string;
  unit: string;
  help: string;
  min: number;
  max: number;
  grbl: boolean;
}

/** The firmware's own tables, with their plain words. */
export interface Tables {
  version: string;
  errors: Message[];
  alarms: Message[];
  settings: Setting[];
  codes: { name: string; help: string }[];
  transitions: { from: StateName; to: StateName; cause: string }[];
  presets: { name: string; title: string; about: string }[];
  causes: [Cause, string][];
  pins: string[];
  maxRunS: number;
  maxFileBytes: number;
  safeLinkChars: number;
}

export interface Diagnostic {
  line: number;
  columns: { start: number; end: number };
  severity: "error" | "warning";
  code?: string;
  message: string;
  help: string;
}

export interface CheckReport {
  diagnostics: Diagnostic[];
  refusedLines: number;
  lines: number;
  cause?: string;
}
