import "./views.css";
import { effect, signal } from "@preact/signals";
import type { ComponentProps } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Emulator } from "../shim/emulator";
import { type Palette, palette } from "../ui/theme";

/** A cleared canvas, measured in CSS pixels. */
export interface Surface {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  ratio: number;
  colours: Palette;
}

type CanvasProps = Omit<ComponentProps<"canvas">, "ref" | "role"> & {
  view: string;
  /** The text alternative. A function is asked again as the picture changes. */
  label: string | (() => string);
  /** Runs again whenever a signal that it reads changes. Returns true to be run in the next frame too. */
  // biome-ignore lint/suspicious/noConfusingVoidType: most drawings return nothing
  draw(surface: Surface): boolean | void;
  /** The emulator that `draw` calls into, if any: drawing stops when it ends. */
  emulator?: Emulator;
};

/** A screen reader cannot follow more, and each change costs the browser an update of its accessibility tree. */
const LABEL_INTERVAL_MS = 400;

/** A canvas that fills its parent, stays crisp at any density, and does no work while out of sight. */
export function Canvas({ view, label, draw, emulator, ...rest }: CanvasProps) {
  const element = useRef<HTMLCanvasElement>(null);
  const props = useMemo(() => signal({ label, draw, emulator }), []);
  useLayoutEffect(() => {
    props.value = { label, draw, emulator };
  });

  useLayoutEffect(() => {
    const canvas = element.current;
    const context = canvas?.getContext("2d");
    if (!canvas || !context) return;
    const size = signal({ width: 0, height: 0 });
    const inSight = signal(true);
    const frames = signal(0);
    let frameRequest = 0;
    let labelTimer: ReturnType<typeof setTimeout> | undefined;

    const describe = () => {
      labelTimer = undefined;
      const { label } = props.peek();
      canvas.ariaLabel = typeof label === "string" ? label : label();
    };
    const resizes = new ResizeObserver(() => {
      size.value = { width: canvas.clientWidth, height: canvas.clientHeight };
    });
    const sightings = new IntersectionObserver((entries) => {
      inSight.value = entries.at(-1)?.isIntersecting ?? true;
    });
    resizes.observe(canvas);
    sightings.observe(canvas);
    describe();

    const stop = effect(() => {
      const { width, height } = size.value;
      const { draw, emulator } = props.value;
      frames.value;
      cancelAnimationFrame(frameRequest);
      if (width === 0 || height === 0 || emulator?.isAlive === false) return;
      const ratio = devicePixelRatio;
      const [pixelsWide, pixelsHigh] = [Math.round(width * ratio), Math.round(height * ratio)];
      if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh) {
        canvas.width = pixelsWide;
        canvas.height = pixelsHigh;
      } else if (!inSight.value) {
        return;
      }
      inSight.value;
      context.reset();
      context.scale(ratio, ratio);
      const colours = palette.value;
      context.font = `11px ${colours.sans}`;
      context.textBaseline = "middle";
      try {
        if (draw({ context, width, height, ratio, colours }))
          frameRequest = requestAnimationFrame(() => frames.value++);
      } catch (cause) {
        if (!emulator) throw cause;
        emulator.fail(cause);
      }
      labelTimer ??= setTimeout(describe, LABEL_INTERVAL_MS);
    });
    return () => {
      stop();
      resizes.disconnect();
      sightings.disconnect();
      cancelAnimationFrame(frameRequest);
      clearTimeout(labelTimer);
    };
  }, []);

  return (
    <div class="canvas">
      <canvas ref={element} data-view={view} role="img" {...rest} />
    </div>
  );
}
