/** localStorage that never throws: browsers refuse it in some frames and private windows, and when it is full. */

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(`detent.${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): boolean {
  try {
    localStorage.setItem(`detent.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
