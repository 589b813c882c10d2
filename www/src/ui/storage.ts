/** Browser storage that never throws: browsers refuse it in some frames and private windows, and when it is full. */

type Shelf = "localStorage" | "sessionStorage";

export function recall(key: string, shelf: Shelf = "localStorage"): string | null {
  try {
    return window[shelf].getItem(`detent.${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string, shelf: Shelf = "localStorage"): boolean {
  try {
    window[shelf].setItem(`detent.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
