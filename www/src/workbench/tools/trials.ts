import type { SettingChange } from "../../shim/types";
import { clamp } from "../../ui/format";
import { settingOf } from "../../views/explain";
import { tidy } from "../setup";

type Settings = Map<number, number>;

const [ACCELERATION, JERK, BACKLASH] = [120, 420, 430];

/** A change worth trying: twice the value. X and Y change together, since the slower of them sets a diagonal's pace. */
export function trialOf(number: number, settings: Settings): SettingChange[] {
  const isXOrY = number >= 110 && number < 130 && number % 10 < 2;
  const numbers = isXOrY ? [number - (number % 10), number - (number % 10) + 1] : [number];
  return numbers.map((each) => {
    const { min = 0, max = Infinity } = settingOf(each) ?? {};
    const value = settings.get(each) ?? 0;
    const isCycle = max <= 3;
    return [each, tidy(isCycle && Number.isInteger(value) ? (value + 1) % (max + 1) : clamp(value * 2 || 1, min, max))];
  });
}

const forXyz = (first: number, value: (axis: number) => number): SettingChange[] =>
  [0, 1, 2].map((axis) => [first + axis, tidy(value(axis))]);

/** The comparisons that people most often want, each as a change from the present settings. */
export const TRIALS: [name: string, changes: (settings: Settings) => SettingChange[]][] = [
  ["Twice the acceleration", (settings) => trialOf(ACCELERATION, settings)],
  ["Looser corners", (settings) => [[11, tidy((settings.get(11) ?? 0.01) * 5)]]],
  [
    "S-curves on or off",
    (settings) => forXyz(JERK, (axis) => (settings.get(JERK) ? 0 : 10 * (settings.get(ACCELERATION + axis) ?? 0))),
  ],
  ["Grbl's 15 blocks of look-ahead", () => [[401, 15]]],
  [
    "Grbl's 10 ms slices",
    () => [
      [404, 10_000],
      [405, 5],
    ],
  ],
  ["The next interrupt mode", (settings) => trialOf(406, settings)],
  ["CoreXY on or off", (settings) => trialOf(410, settings)],
  ["Backlash compensation on or off", (settings) => forXyz(BACKLASH, () => (settings.get(BACKLASH) ? 0 : 0.2))],
];
