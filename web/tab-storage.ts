/** Null where the browser forbids storage. */
function storage(): Storage | null {
  try {
    return sessionStorage;
  } catch {
    return null;
  }
}

/** A text that lasts as long as the tab, or without storage until a reload. It is empty at first. */
export function tabStorage(name: string): [get: () => string, set: (text: string) => void] {
  let cached = storage()?.getItem(name) ?? '';
  const set = (text: string): void => {
    cached = text;
    storage()?.setItem(name, text);
  };
  return [() => cached, set];
}
