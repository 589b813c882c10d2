import type { Frame } from "../../shim/types";
import { counted } from "../../ui/format";
import type { Surface } from "../../views/canvas";
import { box, text } from "../../views/paint";
import { Picture } from "./picture";

const COLUMNS = 32;
const ROW = 19;

/** The receive ring's bytes in order of arrival, with every other line shaded. */
export function Ring({ wire }: { wire: Frame["wire"] }) {
  const draw = ({ context, colours, width }: Surface) => {
    const cell = width / COLUMNS;
    context.font = `${Math.min(12, cell * 1.1)}px ${colours.mono}`;
    let lines = 0;
    for (let place = 0; place < wire.ringSize; place++) {
      const [x, y, byte] = [(place % COLUMNS) * cell, Math.floor(place / COLUMNS) * ROW, wire.ring[place]];
      box(
        context,
        x,
        y,
        cell - 1,
        ROW - 1,
        byte === undefined ? colours.well : lines % 2 ? colours.accentSoft : colours.queuedSoft,
      );
      if (byte) text(context, byte === "\n" ? "↵" : byte, x + cell / 2, y + ROW / 2, colours.ink, "center");
      if (byte === "\n") lines++;
    }
  };
  const state = `${wire.ringUsed} of ${wire.ringSize} used, ${counted(wire.droppedBytes, "byte")} lost`;
  const height = Math.ceil(wire.ringSize / COLUMNS) * ROW;
  return (
    <Picture
      title="The ring, oldest byte first"
      legend={<span>{state}</span>}
      label={state}
      height={height}
      draw={draw}
    />
  );
}
