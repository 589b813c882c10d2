/** Keeps the computer from going to sleep, where the browser allows it, until the returned function is called. */
export function stayAwake(): () => void {
  const done = new AbortController();
  const ask = async () => {
    const lock = await navigator.wakeLock?.request("screen").catch(() => undefined);
    const release = () => void lock?.release();
    if (done.signal.aborted) release();
    else done.signal.addEventListener("abort", release);
  };
  void ask();
  // The browser takes the lock away while the tab is hidden.
  document.addEventListener("visibilitychange", ask, done);
  return () => done.abort();
}
