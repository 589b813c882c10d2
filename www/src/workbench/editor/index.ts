/** The editors are the largest part of the page's script, so they load after the machine has begun to move. */

import "./editor.css";

export { ProgramEditor } from "./program";
export { ScenarioEditor } from "./scenario";
