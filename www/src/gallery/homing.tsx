import { evenly, type Scene } from "../lessons/figure/define";
import type { Take } from "../lessons/figure/take";
import { Plot, type Rule } from "../lessons/pictures/plot";
import { Conversation } from "../lessons/pictures/words";

/** A run that homes: the alarm that it raised, if any, and how one axis really moved, from `zeroMm`. */
export function examineHoming(take: Take, axis: 0 | 2, zeroMm = 0) {
  const alarm = take.heard(/^ALARM/)[0];
  const momentS = alarm?.seconds ?? take.endS;
  const stops = evenly(0, alarm ? momentS * 1.1 : take.endS);
  return {
    alarm: alarm?.text,
    symptom: alarm !== undefined,
    momentS,
    stops,
    position: take.sample(stops)((frame) => frame.machine.positionMm[axis] - zeroMm),
  };
}

interface HomingProps {
  scene: Scene<ReturnType<typeof examineHoming> & { take: Take }>;
  axis: "x" | "z";
  rules: Rule[];
}

export function Homing({ scene, axis, rules }: HomingProps) {
  return (
    <>
      <Plot
        title={{ x: "X from its switch, mm", z: "Z from where it started, mm" }[axis]}
        across={scene}
        height={220}
        rules={rules}
        series={[{ ink: axis, points: scene.position }]}
      />
      <Conversation scene={scene} rows={6} />
    </>
  );
}
