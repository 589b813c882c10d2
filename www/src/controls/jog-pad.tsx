import "./jog-pad.css";
import { computed } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Overrides } from "../shim/types";
import { Select } from "../ui/choice";
import { AXIS_NAMES, formatCount, formatFixed } from "../ui/format";
import { IconButton } from "../ui/icon";
import { JOG_STEPS_MM, jog, jogStepMm } from "./jog";
import { isBraking, REALTIME, type Remote } from "./remote";

/** The real-time bytes that lower, restore and raise an override that stands at `percent`. */
const OVERRIDES: [keyof Overrides, string, (percent: number) => [number, number, number]][] = [
  ["feed", "Feed", () => [0x92, 0x90, 0x91]],
  ["rapid", "Rapid", (percent) => [percent > 50 ? 0x96 : 0x97, 0x95, percent < 50 ? 0x96 : 0x95]],
  ["spindle", "Spindle", () => [0x9b, 0x99, 0x9a]],
];

/** The parts of the status, apart, so that a moving position redraws only its own digits. */
function partsOf({ status }: Remote) {
  const workMm = (axis: number) => (status.value.positionMm[axis] ?? 0) - (status.value.workOffsetMm[axis] ?? 0);
  return {
    state: computed(() => status.value.state),
    isBraking: computed(() => isBraking(status.value)),
    needsReset: computed(() => status.value.needsReset),
    axes: computed(() => status.value.axes),
    work: AXIS_NAMES.map((_, axis) => computed(() => formatFixed(workMm(axis), 3))),
    machine: AXIS_NAMES.map((_, axis) => computed(() => formatFixed(status.value.positionMm[axis] ?? 0, 3))),
    rates: computed(
      () =>
        `${formatCount(Math.round(status.value.speedMmS * 60))} mm/min · ${formatCount(Math.round(status.value.spindleRpm))} rpm`,
    ),
    overrides: OVERRIDES.map(([key]) => computed(() => status.value.overrides[key])),
  };
}

/** Position, jogging, homing, hold, reset and overrides. */
export function JogPad({ remote }: { remote: Remote }) {
  const parts = useMemo(() => partsOf(remote), [remote]);
  const state = parts.state.value;
  const isAtRest = state === "Idle";
  const mustWait = parts.isBraking.value;
  const isHeld = (state === "Hold" || state === "Door") && !mustWait;
  const needsReset = parts.needsReset.value;
  const canUnlock = state === "Alarm" && !needsReset;
  const cannotJog = !isAtRest && state !== "Jog";
  return (
    <div class="jog-pad">
      <div class="jog-status">
        <b data-state={state} aria-live="polite">
          {state}
        </b>
        <span class="muted">{parts.rates}</span>
        <Select
          label="Jog step"
          options={JOG_STEPS_MM.map((mm) => [mm, `${mm} mm`] as const)}
          value={jogStepMm.value}
          onChange={(mm) => {
            jogStepMm.value = mm;
          }}
        />
      </div>
      {AXIS_NAMES.slice(0, parts.axes.value).map((name, axis) => (
        <div class="axis" key={name} style={{ "--axis": `var(--axis-${name.toLowerCase()})` }}>
          <b>{name}</b>
          <span class="work" data-position={name} title={`Work position, ${axis === 3 ? "degrees" : "mm"}`}>
            {parts.work[axis]}
          </span>
          <span class="machine muted" title="Machine position">
            {parts.machine[axis]}
          </span>
          <button
            type="button"
            class="quiet"
            aria-label={`Zero ${name}`}
            title={`Make this ${name}'s work zero`}
            disabled={!isAtRest}
            onClick={() => remote.send(`G10L20P0${name}0`)}
          >
            Zero
          </button>
          <IconButton
            class=""
            icon="minus"
            label={`Jog ${name}−`}
            disabled={cannotJog}
            onClick={() => jog(remote, name, -1)}
          />
          <IconButton
            class=""
            icon="plus"
            label={`Jog ${name}+`}
            disabled={cannotJog}
            onClick={() => jog(remote, name, 1)}
          />
        </div>
      ))}
      <div class="commands">
        <button
          type="button"
          title="Find the limit switches ($H)"
          disabled={!isAtRest && !canUnlock}
          onClick={() => remote.send("$H")}
        >
          Home
        </button>
        <button
          type="button"
          title="Brake to a stop without losing steps (!)"
          onClick={() => remote.realtime(REALTIME.hold)}
        >
          Hold
        </button>
        <button
          type="button"
          class={isHeld ? "primary" : ""}
          title={mustWait ? "The machine is still braking" : "Go on after a hold or a pause (~)"}
          disabled={mustWait}
          onClick={() => remote.realtime(REALTIME.resume)}
        >
          Resume
        </button>
        <button
          type="button"
          title="Leave Alarm without homing ($X)"
          disabled={!canUnlock}
          onClick={() => remote.send("$X")}
        >
          Unlock
        </button>
        <button
          type="button"
          class={needsReset ? "primary" : "danger"}
          title="Stop at once and drop everything queued (Ctrl-X)"
          onClick={() => remote.realtime(REALTIME.reset)}
        >
          Reset
        </button>
      </div>
      <div class="overrides">
        {OVERRIDES.map(([key, name, bytesAt], index) => {
          const percent = parts.overrides[index]?.value ?? 100;
          const [lower, restore, raise] = bytesAt(percent);
          return (
            <div key={key}>
              <IconButton icon="minus" label={`Lower the ${key} override`} onClick={() => remote.realtime(lower)} />
              <button
                type="button"
                class={percent === 100 ? "" : "changed"}
                title={`Back to 100 %`}
                onClick={() => remote.realtime(restore)}
              >
                <small>{name}</small> {percent} %
              </button>
              <IconButton icon="plus" label={`Raise the ${key} override`} onClick={() => remote.realtime(raise)} />
            </div>
          );
        })}
      </div>
    </div>
  );
}
