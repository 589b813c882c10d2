import "./hardware.css";
import { Boards } from "./boards";
import { Connect } from "./connect";

export default function Page() {
  return (
    <div class="prose hardware">
      <h1 class="visually-hidden">Hardware</h1>
      <Connect />
      <Boards />
    </div>
  );
}
