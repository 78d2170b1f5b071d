import { write, writeSync } from 'node:fs';
import pino, { type Logger } from 'pino';

const STDOUT = 1;
const FLUSH_MS = 100;
const BUNCH = 2 ** 14;
const MAX_WAITING = 2 ** 24;

export function createLog(level: string): Logger {
  return pino({ level }, new Output());
}

/**
 * Writes lines in bunches, in the background. While they cannot be written, because nobody reads them or
 * the disk is full, they wait, and are dropped before memory fills. Pino's own destination will not do:
 * at exit it retries a failing write for ever.
 */
class Output {
  #waiting = '';
  /** What is left of the bunch that is being written. */
  #bunch = Buffer.alloc(0);
  #isWriting = false;

  constructor() {
    setInterval(() => this.#flush(), FLUSH_MS).unref();
    process.on('exit', () => this.#flushAtExit());
  }

  write(line: string): void {
    if (this.#waiting.length < MAX_WAITING) this.#waiting += line;
    if (this.#waiting.length >= BUNCH && this.#bunch.length === 0) this.#flush();
  }

  #flush(): void {
    if (this.#isWriting) return;
    if (this.#bunch.length === 0) [this.#bunch, this.#waiting] = [Buffer.from(this.#waiting), ''];
    if (this.#bunch.length === 0) return;
    this.#isWriting = true;
    write(STDOUT, this.#bunch, (error, written) => {
      this.#isWriting = false;
      if (error) return;
      this.#bunch = this.#bunch.subarray(written);
      if (this.#bunch.length > 0) this.#flush();
    });
  }

  #flushAtExit(): void {
    let rest = Buffer.concat([...(this.#isWriting ? [] : [this.#bunch]), Buffer.from(this.#waiting)]);
    try {
      while (rest.length > 0) rest = rest.subarray(writeSync(STDOUT, rest));
    } catch {
      // There is nowhere left to say so.
    }
  }
}
