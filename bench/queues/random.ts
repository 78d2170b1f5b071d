import { randomSizes } from '../../test/support/instances.js';

/** Reproducible random numbers. The sequence repeats after `count` draws, so pass more than the caller will need. */
export class Random {
  readonly #fractions: number[];
  #next = 0;

  constructor(seed: string, count = 64) {
    this.#fractions = randomSizes(count, 2n ** 32n, seed).map((draw) => Number(draw) / 2 ** 32);
  }

  /** A uniform draw from (0, 1]. */
  fraction(): number {
    return this.#fractions[this.#next++ % this.#fractions.length]!;
  }

  /** A standard normal draw, by the Box–Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.fraction())) * Math.cos(2 * Math.PI * this.fraction());
  }
}
