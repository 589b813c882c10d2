import "./console.css";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { explainLine } from "../views/explain";
import type { Remote, RemoteLine } from "./remote";

/** Within this of the bottom, the log keeps scrolling as lines arrive. */
const FOLLOW_PX = 24;

function Entry({ sent, text, line }: RemoteLine) {
  const kind = sent ? "sent" : /^(error|ALARM):/.test(text) ? "fault" : text === "ok" ? "muted" : "";
  const meaning = sent ? undefined : explainLine(text);
  return (
    <div class={kind}>
      <code>
        {sent && "› "}
        {text}
      </code>
      {line !== undefined && kind === "fault" && ` on line ${line}`}
      {meaning && <span class="meaning"> {meaning}</span>}
    </div>
  );
}

/** The byte meant by `?`, `!`, `~`, `^X` or `0x85` alone on a line. These go out at once, with no line end. */
function realtimeByte(typed: string): number | undefined {
  if (/^[?!~]$/.test(typed)) return typed.charCodeAt(0);
  if (/^(\^|ctrl-)x$/i.test(typed)) return 0x18;
  return /^0x[\da-f]{2}$/i.test(typed) ? Number(typed) : undefined;
}

/** The conversation with a controller, with each error, alarm and setting put into words. */
export function Console({ remote }: { remote: Remote }) {
  const log = useRef<HTMLDivElement>(null);
  const memory = useMemo(() => ({ history: [] as string[], recalled: 0, following: true }), []);
  const lines = remote.lines.value;
  useLayoutEffect(() => {
    if (memory.following) log.current?.scrollTo(0, log.current.scrollHeight);
  }, [lines]);

  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLInputElement }) => {
    const input = event.currentTarget;
    const typed = input.value.trim();
    if (event.key === "Enter" && typed) {
      const byte = realtimeByte(typed);
      if (byte === undefined) remote.send(typed);
      else remote.realtime(byte);
      if (memory.history.at(-1) !== typed) memory.history.push(typed);
      memory.recalled = memory.history.length;
      memory.following = true;
    } else if (event.key === "ArrowUp") memory.recalled = Math.max(memory.recalled - 1, 0);
    else if (event.key === "ArrowDown") memory.recalled = Math.min(memory.recalled + 1, memory.history.length);
    else return;
    event.preventDefault();
    input.value = memory.history[memory.recalled] ?? "";
  };

  return (
    <div class="console">
      <div
        ref={log}
        role="log"
        aria-label="Console"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
        tabIndex={0}
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
          memory.following = scrollHeight - scrollTop - clientHeight < FOLLOW_PX;
        }}
      >
        {lines.map((line, index) => (
          <Entry key={index} {...line} />
        ))}
      </div>
      <input
        aria-label="Send a line to the controller"
        placeholder="Send a line: G0 X10, $$, ?"
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
        enterkeyhint="send"
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
