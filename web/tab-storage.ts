/** Returns null if the browser forbids storage, in which case merely reading `sessionStorage` throws. */
function storage(): Storage | null {
  try {
    return sessionStorage;
  } catch {
    return null;
  }
}

/**
 * Returns a getter and a setter for a string that lasts until the tab closes, and is empty at first. If the browser
 * forbids storage, the string lasts only until a reload.
 */
export function tabStorage(name: string): [get: () => string, set: (text: string) => void] {
  let cached = storage()?.getItem(name) ?? '';
  const set = (text: string): void => {
    cached = text;
    storage()?.setItem(name, text);
  };
  return [() => cached, set];
}
