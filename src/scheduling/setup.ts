// A user's machines: reading and checking them, and translating between the user's terms and the model's. The user has
// names, decimal speeds and times. The model has indices, whole speeds and exact work.
import { LIMITS } from '../limits.js';
import { quote, Refusal } from '../refusal.js';
import { type Decimal, nearestDouble, ONE } from './decimal.js';
import { max, min } from './integers.js';
import { readMaxRatio } from './max-ratio.js';
import { readAlpha } from './paper/alpha-parameter.js';
import { readQuantity, SPEED, SPEED_RATIO, speedRatioTooLarge } from './quantities.js';
import { type Objective, type SchedulingModel, modelFor, type Tuning, valueOf, type Work } from './model.js';

/** An objective and its machines, in the order in which the user gave them. */
export interface Setup extends Tuning {
  objective: Objective;
  names: string[];
  /** Machine i has speed speeds[i] / speedDivisor, which keeps a speed of 1/s exact. */
  speeds: Decimal[];
  speedDivisor: Decimal;
}

type NamedSpeeds = Pick<Setup, 'names' | 'speeds' | 'speedDivisor'>;

export interface SetupInput {
  objective?: Objective;
  speedRatio?: number | string;
  machines?: { name: string; speed: number | string }[];
  speeds?: (number | string)[];
  maxRatio?: number | string;
  alpha?: number | string;
}

/** A session needs at least two machines to choose from. A plan or a queue passes `minCount: 1`. */
export function readMachines(input: SetupInput, { minCount = 2 }: { minCount?: 1 | 2 } = {}): Machines {
  const { objective = 'min-max' } = input;
  const named = readSpeeds(input);
  requireUsable(named, minCount);
  const untuned = modelFor(objective, named.speeds);
  const maxRatio = input.maxRatio === undefined ? null : readMaxRatio(input.maxRatio, untuned);
  const alpha = input.alpha === undefined ? null : readAlpha(input.alpha, untuned);
  return new Machines({ objective, ...named, maxRatio, alpha });
}

function readSpeeds({ speedRatio, machines, speeds }: SetupInput): NamedSpeeds {
  if ([speedRatio, machines, speeds].filter((given) => given !== undefined).length !== 1) {
    throw new Refusal('invalid_field', 'Give exactly one of speedRatio, machines and speeds.');
  }
  if (speedRatio !== undefined) {
    const s = readQuantity(speedRatio, SPEED_RATIO, 'speedRatio');
    return { names: ['slow', 'fast'], speeds: [ONE, s], speedDivisor: s };
  }
  const listed =
    machines?.map(({ name, speed }, i) => ({ name, speed, field: `machines[${i}].speed` })) ??
    speeds!.map((speed, i) => ({ name: String(i + 1), speed, field: `speeds[${i}]` }));
  return {
    names: listed.map(({ name }) => name),
    speeds: listed.map(({ speed, field }) => readQuantity(speed, SPEED, field)),
    speedDivisor: ONE,
  };
}

/** Splits the speeds of a query parameter or a flag, such as `2,1,1`. */
export function splitSpeeds(list: string): string[] {
  return list.split(',').map((speed) => speed.trim());
}

function requireUsable({ names, speeds }: NamedSpeeds, minCount: number): void {
  if (names.length < minCount || names.length > LIMITS.machines) {
    throw new Refusal(
      'invalid_field',
      `Give ${minCount} to ${LIMITS.machines} machines, not ${names.length}.`,
    );
  }
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) {
    throw new Refusal(
      'invalid_field',
      `The machines need distinct names, but ${quote(repeated)} is repeated.`,
    );
  }
  if (speeds.reduce(max) * ONE > speeds.reduce(min) * SPEED_RATIO.max) throw speedRatioTooLarge();
}

/** The machine that a user means by `name`. */
export function indexOfMachine(names: readonly string[], name: string): number {
  if (names.includes(name)) return names.indexOf(name);
  throw new Refusal('invalid_field', noSuchMachine(name, names));
}

export function noSuchMachine(name: string, names: readonly string[]): string {
  const known = names.slice(0, 10).map(quote).join(', ') + (names.length > 10 ? ' and more' : '');
  return `There is no machine ${quote(name)}. The machines are ${known}.`;
}

export class Machines {
  readonly model: SchedulingModel;
  readonly names: readonly string[];

  constructor(readonly setup: Setup) {
    this.model = modelFor(setup.objective, setup.speeds, setup);
    this.names = setup.names;
  }

  indexOf(name: string): number {
    return indexOfMachine(this.names, name);
  }

  nameOf(machine: number): string {
    return this.names[machine]!;
  }

  speedOf(machine: number): number {
    return nearestDouble(this.setup.speeds[machine]!, this.setup.speedDivisor);
  }

  list(): { name: string; speed: number }[] {
    return this.names.map((name, machine) => ({ name, speed: this.speedOf(machine) }));
  }

  /** How long `work` takes on one machine. */
  timeOn(machine: number, work: Decimal): number {
    return nearestDouble(work * this.setup.speedDivisor, this.setup.speeds[machine]! * ONE);
  }

  loadsOf(work: Work): number[] {
    return work.map((amount, machine) => this.timeOn(machine, amount));
  }

  /** The objective value of a schedule, in the user's units of time. */
  objectiveValue(work: Work): number {
    const { speeds, speedDivisor } = this.setup;
    const { numerator, denominator } = valueOf({ ...this.model, speeds }, work);
    return nearestDouble(numerator * speedDivisor, denominator * ONE);
  }
}
