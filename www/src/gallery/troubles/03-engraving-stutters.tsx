import { range } from "../../lessons/figure/controls";
import { n } from "../../lessons/figure/numbers";
import { Plot, SpeedPlot } from "../../lessons/pictures/plot";
import { trouble } from "../define";
import scenario from "./03-engraving-stutters.scn?raw";

const shades = range(1, 800).map((pixel) => Math.round(55 + 40 * Math.sin(pixel / 9)));

export default trouble({
  title: "An engraving stutters",
  seen: "A laser rattles along each row of a picture, far below its feed.",
  cause:
    "Each 0.1 mm pixel is a line of 20 bytes. The wire carries 11,520 bytes a second, which is 576 lines, and the feed needs 1,500. The planner drains, and the head keeps braking for a next line that has not arrived.",
  fix: "Send fewer bytes. With relative moves and no repeated words, `G1X10.100Y20.000S59` becomes `X.1S59`.",
  reported: ["grbl/grbl", 492],
  lesson: "wire",
  scenario,
  broken: {
    distances: "G90",
    pixels: shades.map((power, pixel) => `G1X${(10.1 + pixel / 10).toFixed(3)}Y20.000S${power}`),
  },
  mended: { distances: "G91", pixels: shades.map((power) => `X.1S${power}`) },
  examine(take) {
    const stops = take.duringMotion(600);
    const curve = take.sample(stops);
    const linesHz = shades.length / take.report.motionS;
    const starved = take.report.losses[0]?.cause === "wire";
    return {
      symptom: starved,
      says: `The head averages ${n(linesHz / 10)} mm/s, or ${n(linesHz)} lines a second${starved ? ", starved by the wire" : ""}.`,
      momentS: stops[300] ?? 0,
      stops,
      speed: curve((frame) => frame.speedMmS),
      blocks: curve((frame) => frame.plannerBlocks),
    };
  },
  show: (scene) => (
    <>
      <SpeedPlot scene={scene} feedMmS={150} height={200} />
      <Plot
        title="Blocks in the planner"
        across={scene}
        rules={[{ y: 64, label: "full" }]}
        series={[{ ink: "a", style: "stairs", points: scene.blocks }]}
      />
    </>
  ),
});
