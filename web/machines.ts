// Machines as a user types them: `2, 1, 1`, `large=3, small=2`, or `12x1` for twelve of speed 1.

export interface TypedMachine {
  name: string;
  /** As typed. The service checks it, and keeps it exact. */
  speed: string;
}

export function readMachines(typed: string): TypedMachine[] {
  return typed
    .split(',')
    .filter((entry) => entry.trim())
    .flatMap((entry) => {
      const [, name, count, speed] = /^(?:(.*)=)?\s*(?:(\d{1,3})\s*[x×])?(.*)$/s.exec(entry)!;
      return Array.from({ length: Number(count ?? 1) }, (_, i) => ({
        name: name && (count ? `${name.trim()}-${i + 1}` : name.trim()),
        speed: speed!.trim(),
      }));
    })
    .map(({ name, speed }, i) => ({ name: name || String(i + 1), speed }));
}

/** Names go along only where they were given, since an address has a limited length. */
export function machinesQuery(machines: TypedMachine[]): { speeds: string } | { machines: string } {
  return machines.every(({ name }, i) => name === String(i + 1))
    ? { speeds: machines.map(({ speed }) => speed).join() }
    : { machines: JSON.stringify(machines) };
}
