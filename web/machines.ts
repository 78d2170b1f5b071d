// Parses the text of the Machines field, which takes these forms:
//
//   2, 1, 1           three machines with these speeds, named 1, 2 and 3
//   large=3, small=2  named machines
//   12x1              twelve machines of speed 1
//   gpu=2x8           gpu-1 and gpu-2, each of speed 8
//   1.5               two machines, `fast` of speed 1 and `slow` of speed 1/1.5
//
// A lone number is sent as the API's `speedRatio` rather than as two speeds, since 1/1.5 has no exact decimal form.

interface TypedMachine {
  name: string;
  /** Left as text, so that the service can validate it and read it without rounding. */
  speed: string;
}

export const DEFAULT_MACHINES = '1.5';

export function readMachines(typed: string): { speedRatio: string } | { machines: TypedMachine[] } {
  if (/^\s*[^\s,=x×]+\s*$/.test(typed)) return { speedRatio: typed.trim() };
  const machines = typed
    .split(',')
    .filter((entry) => entry.trim())
    .flatMap((entry) => {
      // An entry is [name=][count x]speed.
      const [, name, count, speed] = /^(?:(.*)=)?\s*(?:(\d{1,3})\s*[x×])?(.*)$/s.exec(entry)!;
      return Array.from({ length: Number(count ?? 1) }, (_, i) => ({
        name: name && (count ? `${name.trim()}-${i + 1}` : name.trim()),
        speed: speed!.trim(),
      }));
    })
    .map(({ name, speed }, i) => ({ name: name || String(i + 1), speed }));
  return { machines };
}

/** The machines as query parameters. Names are sent only if the user gave some, since a URL's length is limited. */
export function machinesQuery(typed: string): { speedRatio?: string; speeds?: string; machines?: string } {
  const read = readMachines(typed);
  if ('speedRatio' in read) return read;
  return read.machines.every(({ name }, i) => name === String(i + 1))
    ? { speeds: read.machines.map(({ speed }) => speed).join() }
    : { machines: JSON.stringify(read.machines) };
}

/** The machines with numeric speeds, as a chart needs them. */
export function machinesToDraw(typed: string): { name: string; speed: number }[] {
  const read = readMachines(typed);
  if ('machines' in read) return read.machines.map(({ name, speed }) => ({ name, speed: Number(speed) }));
  return [
    { name: 'fast', speed: 1 },
    { name: 'slow', speed: 1 / Number(read.speedRatio) },
  ];
}
