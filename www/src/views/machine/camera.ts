import type { Point } from "../paint";

export type Vector = [x: number, y: number, z: number];

export interface Bounds {
  min: Vector;
  max: Vector;
}

/** An orthographic camera: it looks at `centre`, and `scale` is pixels for each millimetre. */
export interface Camera {
  yaw: number;
  /** From the horizon: π/2 looks straight down. */
  pitch: number;
  centre: Vector;
  scale: number;
}

export const ANGLES = {
  iso: { yaw: -0.42, pitch: 0.72 },
  top: { yaw: 0, pitch: Math.PI / 2 },
  front: { yaw: 0, pitch: 0 },
} as const;
export type CameraName = keyof typeof ANGLES;

export const mapVector = (each: (axis: 0 | 1 | 2) => number): Vector => [each(0), each(1), each(2)];

export function include(bounds: Bounds | undefined, point: Vector): Bounds {
  if (!bounds) return { min: [...point], max: [...point] };
  for (const axis of [0, 1, 2] as const) {
    bounds.min[axis] = Math.min(bounds.min[axis], point[axis]);
    bounds.max[axis] = Math.max(bounds.max[axis], point[axis]);
  }
  return bounds;
}

/** Bit 0, 1 and 2 of `index` choose the high X, Y and Z. */
export function corner({ min, max }: Bounds, index: number): Vector {
  return mapVector((axis) => (index & (1 << axis) ? max[axis] : min[axis]));
}

export class Projection {
  /** The directions in space that point right and down on the screen, in pixels for each millimetre. */
  readonly right: Vector;
  readonly down: Vector;
  readonly #left: number;
  readonly #top: number;
  /** Equal for projections that draw the same picture. */
  readonly key: string;

  constructor(
    readonly camera: Camera,
    readonly width: number,
    readonly height: number,
  ) {
    const { yaw, pitch, centre, scale } = camera;
    const lift = Math.sin(pitch) * scale;
    this.right = [Math.cos(yaw) * scale, -Math.sin(yaw) * scale, 0];
    this.down = [-Math.sin(yaw) * lift, -Math.cos(yaw) * lift, -Math.cos(pitch) * scale];
    this.#left = width / 2 - this.right[0] * centre[0] - this.right[1] * centre[1];
    this.#top = height / 2 - this.down[0] * centre[0] - this.down[1] * centre[1] - this.down[2] * centre[2];
    this.key = [yaw, pitch, centre, scale, width, height].join();
  }

  x(x: number, y: number): number {
    return this.#left + this.right[0] * x + this.right[1] * y;
  }

  y(x: number, y: number, z: number): number {
    return this.#top + this.down[0] * x + this.down[1] * y + this.down[2] * z;
  }

  point([x, y, z]: Vector): Point {
    return [this.x(x, y), this.y(x, y, z)];
  }

  /** The camera after the picture has been slid by so many pixels. */
  panned(dx: number, dy: number): Camera {
    const { centre, scale } = this.camera;
    const shift = (axis: 0 | 1 | 2) => (this.right[axis] * dx + this.down[axis] * dy) / scale ** 2;
    return { ...this.camera, centre: mapVector((axis) => centre[axis] - shift(axis)) };
  }
}

const SMALLEST_VIEW_MM = 2;
/** Seen from above a job fills its box, and would run into the legend; seen at a slant it leaves room. */
const LEGEND_PX = 44;

export function framing(bounds: Bounds, angles: { yaw: number; pitch: number }, width: number, height: number): Camera {
  const centre = mapVector((axis) => (bounds.min[axis] + bounds.max[axis]) / 2);
  const { right, down } = new Projection({ ...angles, centre, scale: 1 }, 0, 0);
  const extent = (along: Vector) => {
    const [x, y, z] = mapVector((axis) => Math.abs(along[axis]) * (bounds.max[axis] - bounds.min[axis]));
    return Math.max(x + y + z, SMALLEST_VIEW_MM);
  };
  const scale = Math.min(
    (width * 0.86) / extent(right),
    Math.max(height * 0.96 - LEGEND_PX * Math.sin(angles.pitch) ** 4, height / 2) / extent(down),
  );
  return { yaw: angles.yaw, pitch: angles.pitch, centre, scale };
}

/** `share` of the way from one camera to another; `to` itself once the difference is under a pixel. */
export function towards(from: Camera, to: Camera, share: number): Camera {
  const mix = (a: number, b: number) => a + (b - a) * share;
  const distanceMm = Math.hypot(...mapVector((axis) => to.centre[axis] - from.centre[axis]));
  const turn = Math.abs(to.yaw - from.yaw) + Math.abs(to.pitch - from.pitch);
  if (distanceMm * to.scale < 1 && Math.abs(to.scale / from.scale - 1) < 0.005 && turn < 0.005) return to;
  return {
    yaw: mix(from.yaw, to.yaw),
    pitch: mix(from.pitch, to.pitch),
    centre: mapVector((axis) => mix(from.centre[axis], to.centre[axis])),
    scale: 1 / mix(1 / from.scale, 1 / to.scale),
  };
}
