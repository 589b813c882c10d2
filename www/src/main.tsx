import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import { render } from "preact";
import { App } from "./app/app";

render(<App />, document.getElementById("app") ?? document.body);
