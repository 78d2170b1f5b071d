// Parses the text of the Machines field, which takes these forms:
//
//   2, 1, 1           three machines with these speeds, named 1, 2 and 3
//   large=3, small=2  named machines
//   12x1              twelve machines of speed 1
//   gpu=2x8           gpu-1 and gpu-2, each of speed 8
//   1.5               two machines, `fast` of speed 1 and `slow` of speed 1/1.5
//
// A lone number is sent as the API's `speedRatio` rather than as two speeds, since 1/1.5 has no exact decimal form.
import { LIMITS } from '../src/limits.js';
import { formatCount, formatNumber } from '../src/number-format.js';
import { quote } from '../src/refusal.js';
import { readQuantity, SPEED, SPEED_RATIO } from '../src/scheduling/quantities.js';
import { readMachines as checkSetup } from '../src/scheduling/setup.js';
import { FieldError, inPlainWords } from './field-errors.js';

interface TypedMachine {
  name: string;
  /** Left as text, so that the service can read it without rounding. */
  speed: string;
}

type TypedMachines = { speedRatio: string } | { machines: TypedMachine[] };

export const DEFAULT_MACHINES = '1.5';

/** How many machines `describeMachines` names. Raising it makes the line under the field longer. */
const MAX_DESCRIBED = 6;

/** Returns the machines as the API takes them, or throws a FieldError. */
export function readMachines(typed: string): TypedMachines {
  try {
    const read = parse(typed);
    check(read);
    return read;
  } catch (error) {
    throw new FieldError('machines', inPlainWords((error as Error).message));
  }
}

function parse(typed: string): TypedMachines {
  if (/^\s*[^\s,=x×]+\s*$/.test(typed)) return { speedRatio: typed.trim() };
  const machines = typed
    .split(',')
    .filter((entry) => entry.trim())
    .flatMap((entry) => {
      // An entry is [name=][count x]speed.
      const [, name, count, speed] = /^(?:(.*)=)?\s*(?:(\d{1,3})\s*[x×])?(.*)$/s.exec(entry)!;
      if (Number(count) === 0)
        throw new Error(`${quote(entry.trim())} asks for 0 machines. The count comes before the x.`);
      return Array.from({ length: Number(count ?? 1) }, (_, i) => ({
        name: name && (count ? `${name.trim()}-${i + 1}` : name.trim()),
        speed: speed!.trim(),
      }));
    })
    .map(({ name, speed }, i) => ({ name: name || String(i + 1), speed }));
  return { machines };
}

/** Makes the service's own checks, but calls each machine by its name, where the service would say `machines[1]`. */
function check(read: TypedMachines): void {
  if ('speedRatio' in read) {
    readQuantity(read.speedRatio, SPEED_RATIO, 'A single number is the ratio of two speeds. It');
    return;
  }
  if (read.machines.length === 0) throw new Error('Enter the machines, such as 1.5 or 2, 1, 1.');
  for (const { name, speed } of read.machines) {
    if (name.length > LIMITS.nameLength)
      throw new Error(`The name ${quote(name)} has more than ${LIMITS.nameLength} characters.`);
    readQuantity(
      speed,
      { ...SPEED, inWords: `above 0 (${SPEED.inWords})` },
      `The speed of machine ${quote(name)}`,
    );
  }
  checkSetup(read);
}

/** Says how the text was read, so that the user notices if `1,5` was meant as one number. Null if it cannot be read. */
export function describeMachines(typed: string): string | null {
  let machines;
  try {
    machines = machinesToDraw(typed);
  } catch {
    return null;
  }
  const shown = machines
    .slice(0, MAX_DESCRIBED)
    .map(({ name, speed }) => `${quote(name)} of speed ${formatNumber(speed, 4)}`);
  const rest = machines.length > MAX_DESCRIBED ? `, and ${machines.length - MAX_DESCRIBED} more` : '';
  return `Read as ${formatCount(machines.length, 'machine')}: ${shown.join(', ')}${rest}.`;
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
