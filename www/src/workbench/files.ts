import { useEffect } from "preact/hooks";
import { tables } from "../shim/core";
import { messageOf } from "../ui/format";
import { encodingOf, isLink } from "../wasm/detent_web";
import type { Bench } from "./bench";

export async function readText(file: File): Promise<string> {
  const { maxFileBytes } = tables();
  if (file.size > maxFileBytes) {
    const mebibytes = (bytes: number) => Math.ceil(bytes / 2 ** 20);
    throw new Error(`it is ${mebibytes(file.size)} MiB, and the limit is ${mebibytes(maxFileBytes)} MiB.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, "\n");
}

/** Opens a scenario, or puts G-code in the editor and runs it. */
export async function openFile(bench: Bench, file: File): Promise<void> {
  bench.notice.value = { tone: "", text: `Reading ${file.name}…` };
  try {
    const text = await readText(file);
    if (/^\s*(#.*\s+)*scenario \d/.test(text.slice(0, 4096))) {
      bench.openScenario(text);
    } else {
      bench.program.value = { name: file.name, text };
      bench.run();
    }
  } catch (cause) {
    bench.notice.value = { tone: "bad", text: `${file.name} cannot be opened. ${messageOf(cause)}` };
  }
}

/** Takes a file dropped anywhere on the page, and a link pasted anywhere, even one that was wrapped over lines. */
export function useDropAndPaste(bench: Bench): void {
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const claim = (event: Event) => {
      event.preventDefault();
      event.stopPropagation();
    };
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      claim(event);
      document.body.classList.toggle("dropping", event.type === "dragover");
      const file = event.dataTransfer.files[0];
      if (event.type === "drop" && file) openFile(bench, file);
    };
    const onPaste = (event: ClipboardEvent) => {
      const text = event.clipboardData?.getData("text").trim() ?? "";
      if (!/^[>\s<"]*(https?:|#)/.test(text) || !isLink(text) || bench.dialog.value) return;
      claim(event);
      location.hash = encodeURI(text.slice(text.search(/#|%23/)).replace(/^(#|%23)|[\s>]/g, "")).replaceAll("%25", "%");
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, options);
    addEventListener("paste", onPaste, options);
    return () => listening.abort();
  }, [bench]);
}
