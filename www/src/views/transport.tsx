import "./transport.css";
import { computed, useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Emulator } from "../shim/emulator";
import type { Unit } from "../shim/types";
import { Select } from "../ui/choice";
import { formatClock, formatCount, formatShort } from "../ui/format";
import { IconButton } from "../ui/icon";
import { live } from "./live";
import { TimelineView } from "./timeline";

export const SPEEDS = [1e-4, 1e-3, 1e-2, 0.1, 0.25, 0.5, 1, 2, 5, 10, 100, Infinity];
const UNITS = (["interrupt", "slice", "block", "line"] as const).map((unit) => [unit, unit] as const);

function speedName(speed: number): string {
  if (speed === Infinity) return "flat out";
  return speed < 1 ? `1/${formatCount(Math.round(1 / speed))}` : `${formatShort(speed)} ×`;
}

/** Plays or pauses. Paused at the very end, it plays again from the start. */
export function togglePlay(emulator: Emulator): void {
  const { timer } = emulator;
  const { ticks, frontierTicks, complete } = live(emulator).timeline.peek();
  if (timer.playing || timer.busy) {
    timer.pause();
    return;
  }
  if (complete && ticks >= frontierTicks) timer.seek(0);
  timer.play();
}

function Clock({ emulator }: { emulator: Emulator }) {
  const { readout, timeline, playing, speed } = live(emulator);
  const { ticks, timerHz } = readout.value;
  const length = useMemo(
    () =>
      computed(() => {
        const { lengthTicks, complete } = timeline.value;
        // Rounded up, so that the clock never passes it.
        return formatClock(Math.ceil((lengthTicks * 10) / timerHz) / 10, 1) + (complete ? "" : "…");
      }),
    [emulator],
  );
  const isFine = !playing.value || speed.value < 0.1;
  return (
    <span class="clock" data-ticks={ticks} title={`Tick ${formatCount(ticks)}`}>
      {formatClock(ticks / timerHz, isFine ? 6 : 2)}
      <span class="muted"> / {length.value}</span>
    </span>
  );
}

interface TransportProps {
  emulator: Emulator;
  /** Further controls, placed after the speed. */
  children?: ComponentChildren;
}

/** Play, pause, step, speed and the timeline. */
export function Transport({ emulator, children }: TransportProps) {
  const { timer } = emulator;
  const { playing, busy, speed } = live(emulator);
  const unit = useSignal<Unit>("interrupt");
  const isGoing = playing.value || busy.value;
  const speeds = SPEEDS.includes(speed.value) ? SPEEDS : [...SPEEDS, speed.value].sort((a, b) => a - b);
  return (
    <div class="transport">
      <IconButton icon="start" label="Go to the start" onClick={() => timer.seek(0)} />
      <IconButton
        class="primary play"
        icon={isGoing ? "pause" : "play"}
        label={isGoing ? "Pause" : "Play"}
        onClick={() => togglePlay(emulator)}
      />
      <div class="stepper">
        <IconButton
          class=""
          icon="left"
          label={`Previous ${unit.value}`}
          onClick={() => timer.step(unit.value, false)}
        />
        <Select
          label="Step by"
          options={UNITS}
          value={unit.value}
          onChange={(chosen) => {
            unit.value = chosen;
          }}
        />
        <IconButton class="" icon="right" label={`Next ${unit.value}`} onClick={() => timer.step(unit.value, true)} />
      </div>
      <Select
        label="Playback speed"
        options={speeds.map((each) => [each, speedName(each)] as const)}
        value={speed.value}
        onChange={(chosen) => {
          timer.speed = chosen;
        }}
      />
      {children}
      <TimelineView emulator={emulator} />
      <Clock emulator={emulator} />
    </div>
  );
}
