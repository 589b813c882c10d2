import type { ComponentChildren } from "preact";
import type { Palette } from "../../ui/theme";
import { Canvas, type Surface } from "../../views/canvas";
import { line, type Point, polygon } from "../../views/paint";

/** The size of text at which a picture's lengths are CSS pixels. Larger text enlarges the picture with it. */
const EM = 14;

/** A colour by its meaning: an axis, or a token of the theme. */
export type Ink = "x" | "y" | "z" | "a" | "ink" | "muted" | "faint" | "accent" | "queued" | "good" | "bad";

export function inkOf(colours: Palette, ink: Ink): string {
  const [x, y, z, a] = colours.axes;
  return { ...colours, x, y, z, a }[ink];
}

export function cssOf(ink: Ink): string {
  return `var(--${ink.length === 1 ? `axis-${ink}` : ink})`;
}

interface PictureProps {
  title: string;
  /** What the picture shows, for someone who cannot see it. */
  label: string;
  height: number;
  legend?: ComponentChildren;
  draw(surface: Surface): void;
}

/** A titled canvas that grows with the text around it, so that it can be projected. */
export function Picture({ title, label, height, legend, draw }: PictureProps) {
  const scaled = (surface: Surface) => {
    const { context, colours } = surface;
    const scale = surface.height / height;
    context.scale(scale, scale);
    context.font = `12px ${colours.sans}`;
    context.lineJoin = "round";
    draw({ ...surface, width: surface.width / scale, height });
  };
  return (
    <Titled title={title} legend={legend} height={height}>
      <Canvas view="lesson" label={`${title}. ${label}`} draw={scaled} />
    </Titled>
  );
}

export function Titled(props: {
  title: string;
  legend?: ComponentChildren;
  height?: number;
  children: ComponentChildren;
}) {
  return (
    <div class="picture">
      <div class="picture-head">
        <b>{props.title}</b>
        {props.legend}
      </div>
      <div class="picture-body" style={props.height ? { height: `${props.height / EM}em` } : undefined}>
        {props.children}
      </div>
    </div>
  );
}

/** Pictures side by side, where there is room. */
export function Beside({ children }: { children: ComponentChildren }) {
  return <div class="beside">{children}</div>;
}

export function arrow(context: CanvasRenderingContext2D, from: Point, to: Point, colour: string, width = 2): void {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < 1) return;
  const [alongX, alongY] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const head = 3 + 2.5 * width;
  const beside = (side: number): Point => [
    to[0] - head * (alongX + side * alongY),
    to[1] - head * (alongY - side * alongX),
  ];
  line(context, [from, beside(0)], colour, width);
  polygon(context, [to, beside(0.5), beside(-0.5)], colour);
}
