/** Marsaglia's xorshift generator with a fixed seed, so that a search gets the same numbers on every run and host. */
export class Random {
  #state = 0x2545f491;

  /** Returns a number in [0, 1). */
  fraction(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 0x1_0000_0000;
  }

  /** Returns an integer in [0, limit). */
  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }
}
