import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import { render } from "preact";
import { App } from "./app/app";

render(<App />, document.getElementById("app") ?? document.body);

/** The rest of the site is fetched for use offline only once the first screen has had the line to itself. */
const OFFLINE_DELAY_MS = 3000;

if (import.meta.env.PROD) {
  // A browser that refuses, in a private window say, still has the site while it is online.
  const register = async () => navigator.serviceWorker.register("./service-worker.js");
  setTimeout(() => register().catch(() => {}), OFFLINE_DELAY_MS);
}
