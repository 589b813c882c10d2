const SLICE_MS = 8;

/** Calls `work` until it returns true, leaving the page free between short slices. False if it was cancelled. */
export async function inSlices(work: () => boolean, cancel: AbortSignal, between?: () => void): Promise<boolean> {
  while (!cancel.aborted) {
    const deadlineMs = performance.now() + SLICE_MS;
    do {
      if (work()) return true;
    } while (performance.now() < deadlineMs);
    between?.();
    await new Promise((resume) => setTimeout(resume));
  }
  return false;
}
