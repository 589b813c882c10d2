import { signal } from "@preact/signals";
import type { Timeline } from "../shim/types";
import { clamp } from "../ui/format";

const NARROWEST_S = 1e-6;

/** The stretch of time that a scope shows, and its two cursors. Unless it has been moved, it ends now. */
export class ScopeWindow {
  readonly spanS = signal<number | "all">(1);
  /** Where the window ends, once it has been zoomed or slid away from now. */
  readonly pinnedTicks = signal<number>();
  readonly cursors = signal<number[]>([]);

  range({ ticks, frontierTicks, timerHz }: Timeline): [from: number, to: number] {
    const spanS = this.spanS.value;
    if (spanS === "all") return [0, Math.max(frontierTicks, timerHz / 1000)];
    const spanTicks = Math.max(Math.round(spanS * timerHz), 1);
    const to = Math.max(Math.round(this.pinnedTicks.value ?? ticks), spanTicks);
    return [to - spanTicks, to];
  }

  /** Zooms about the place `anchor` of the way across. */
  zoom(timeline: Timeline, factor: number, anchor = 1): void {
    const [from, to] = this.range(timeline);
    const spanTicks = Math.max((to - from) / factor, NARROWEST_S * timeline.timerHz);
    if (factor < 1 && spanTicks >= timeline.frontierTicks) {
      this.show("all");
      return;
    }
    const anchorTicks = anchor === 1 && this.spanS.value === "all" ? timeline.ticks : from + (to - from) * anchor;
    this.spanS.value = spanTicks / timeline.timerHz;
    if (anchor < 1) this.pinnedTicks.value = anchorTicks + spanTicks * (1 - anchor);
  }

  /** Slides later in time by a share of the width. */
  slide(timeline: Timeline, share: number): void {
    const [from, to] = this.range(timeline);
    if (this.spanS.value === "all") return;
    this.pinnedTicks.value = clamp(to + (to - from) * share, to - from, timeline.frontierTicks + (to - from) / 2);
  }

  show(spanS: number | "all"): void {
    this.spanS.value = spanS;
    this.pinnedTicks.value = undefined;
  }

  /** Places the first cursor, then the second; a third time clears both. */
  placeCursor(ticks: number): void {
    this.cursors.value = this.cursors.value.length < 2 ? [...this.cursors.value, ticks] : [];
  }
}
