/** How often a client's progress is looked at. */
export const PACE_CHECK_MS = 5000;

/** 20 s with no byte. */
const MAX_SILENT_CHECKS = 4;

/** 10 s at under 16 KiB a second, which only matters while others wait. */
const MAX_SLOW_CHECKS = 2;
const SLOW_BYTES = 80 * 2 ** 10;

/** Tells a client that has stalled from one that is merely on a slow line. */
export class Pace {
  #bytes = 0;
  #silentChecks = 0;
  #slowChecks = 0;

  /** `bytes` counts all that has moved. Time in which the service was not waiting for the client is excused. */
  check(bytes: number, isExcused: boolean): void {
    const moved = isExcused ? Infinity : bytes - this.#bytes;
    this.#bytes = bytes;
    this.#silentChecks = moved === 0 ? this.#silentChecks + 1 : 0;
    this.#slowChecks = moved < SLOW_BYTES ? this.#slowChecks + 1 : 0;
  }

  get isSilent(): boolean {
    return this.#silentChecks >= MAX_SILENT_CHECKS;
  }

  get isSlow(): boolean {
    return this.#slowChecks >= MAX_SLOW_CHECKS;
  }
}
