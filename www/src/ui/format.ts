export const AXIS_NAMES = ["X", "Y", "Z", "A"] as const;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** Three significant digits, without an exponent or trailing zeros. */
export function formatShort(value: number): string {
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** Fixed decimals, without a minus sign on zero. */
export function formatFixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

export const formatCount: (value: number) => string = new Intl.NumberFormat("en").format;

/** "1 line", "2,000 lines". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${Math.abs(count) === 1 ? "" : "s"}`;
}

/** A duration in the unit that suits it. */
export function formatSeconds(seconds: number): string {
  const size = Math.abs(seconds);
  const whole = Math.round(seconds);
  if (size >= 3600) return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
  if (size >= 100) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (size >= 1 || size === 0) return `${formatShort(seconds)} s`;
  if (size >= 1e-3) return `${formatShort(seconds * 1e3)} ms`;
  return size >= 1e-6 ? `${formatShort(seconds * 1e6)} µs` : `${formatShort(seconds * 1e9)} ns`;
}

export function formatHz(hertz: number): string {
  if (hertz >= 1e6) return `${formatShort(hertz / 1e6)} MHz`;
  return hertz >= 1e3 ? `${formatShort(hertz / 1e3)} kHz` : `${formatShort(hertz)} Hz`;
}

/** "1:02.500", or with hours once there are any. */
export function formatClock(seconds: number, decimals: number): string {
  const units = Math.floor(seconds * 10 ** decimals + 1e-6);
  const whole = Math.floor(units / 10 ** decimals);
  const two = (value: number) => String(value).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  const head = minutes >= 60 ? `${Math.floor(minutes / 60)}:${two(minutes % 60)}` : minutes;
  const fraction = decimals > 0 ? `.${String(units % 10 ** decimals).padStart(decimals, "0")}` : "";
  return `${head}:${two(whole % 60)}${fraction}`;
}

/** The least of 1, 2, 5, 10, 20… times a power of ten that is at least `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => power * factor >= value) ?? 10);
}

export function messageOf(cause: unknown): string {
  const text = cause instanceof Error ? cause.message : String(cause);
  return text.charAt(0).toUpperCase() + text.slice(1);
}
