import { Refusal } from '../refusal.js';
import { type Decimal, nearestDouble, ONE } from './decimal.js';
import { readQuantity, SPEED, SPEED_RATIO } from './quantities.js';
import { type Objective, type Pair, type Rules, rulesFor, type Side, valueOf, type Work } from './rules.js';

/** An objective and two machines, in the order in which the user gave them. */
export interface Setup {
  objective: Objective;
  names: string[];
  /** Machine i has speed speeds[i] / speedDivisor, which keeps a speed of 1/s exact. */
  speeds: Decimal[];
  speedDivisor: Decimal;
}

export interface SetupInput {
  objective?: Objective;
  speedRatio?: number | string;
  machines?: { name: string; speed: number | string }[];
}

export function readMachines({ objective = 'min-max', speedRatio, machines }: SetupInput): Machines {
  if (speedRatio !== undefined && machines === undefined) {
    const s = readQuantity(speedRatio, SPEED_RATIO, 'speedRatio');
    return new Machines({ objective, names: ['slow', 'fast'], speeds: [ONE, s], speedDivisor: s });
  }
  if (speedRatio !== undefined || machines === undefined) {
    throw new Refusal('invalid_field', 'Give exactly one of speedRatio and machines.');
  }
  const names = machines.map(({ name }) => name);
  if (names[0] === names[1]) throw new Refusal('invalid_field', 'The two machines need distinct names.');
  const speeds = machines.map(({ speed }, i) => readQuantity(speed, SPEED, `machines[${i}].speed`));
  const named = new Machines({ objective, names, speeds, speedDivisor: ONE });
  const { pace } = named.rules;
  if (pace.slow * ONE > pace.fast * SPEED_RATIO.most) {
    throw new Refusal('invalid_field', `The ratio of the machines' speeds must be ${SPEED_RATIO.inWords}.`);
  }
  return named;
}

/** Translates between the paper's slow and fast machines and the user's names, order and clock. */
export class Machines {
  readonly rules: Rules;
  /** The part that each machine plays, by its index. */
  readonly sides: readonly Side[];
  readonly #speeds: Pair<Decimal>;

  constructor(readonly setup: Setup) {
    this.sides = setup.speeds[0]! <= setup.speeds[1]! ? ['slow', 'fast'] : ['fast', 'slow'];
    this.#speeds = this.bySide(setup.speeds);
    this.rules = rulesFor(setup.objective, this.#speeds);
  }

  indexOf(side: Side): number {
    return this.sides.indexOf(side);
  }

  nameOf(side: Side): string {
    return this.setup.names[this.indexOf(side)]!;
  }

  speedOf(side: Side): number {
    return nearestDouble(this.#speeds[side], this.setup.speedDivisor);
  }

  inOrder<T>(pair: Pair<T>): T[] {
    return this.sides.map((side) => pair[side]);
  }

  bySide<T>(inOrder: readonly T[]): Pair<T> {
    return { slow: inOrder[this.indexOf('slow')]!, fast: inOrder[this.indexOf('fast')]! };
  }

  /** How long `work` takes on one machine. */
  timeOn(side: Side, work: Decimal): number {
    return nearestDouble(work * this.setup.speedDivisor, this.#speeds[side] * ONE);
  }

  /** The objective value of a schedule, on the user's clock. */
  objectiveValue(work: Work): number {
    const setsTheValue = valueOf(this.rules, work) === work.slow * this.rules.pace.slow ? 'slow' : 'fast';
    return this.timeOn(setsTheValue, work[setsTheValue]);
  }
}
