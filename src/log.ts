import { write, writeSync } from 'node:fs';
import pino, { type Logger } from 'pino';

const STDOUT = 1;
const FLUSH_MS = 100;
const CHUNK_CHARS = 2 ** 14;
const MAX_PENDING_CHARS = 2 ** 24;

export function createLog(level: string): Logger {
  return pino({ level }, new BufferedStdout());
}

/**
 * Writes lines in bunches, in the background. While they cannot be written, because nobody reads them or
 * the disk is full, they wait, and are dropped before memory fills. Pino's own destination will not do:
 * at exit it retries a failing write for ever.
 */
class BufferedStdout {
  #pending = '';
  /** What is left of the bunch that is being written. */
  #chunk = Buffer.alloc(0);
  #isWriting = false;

  constructor() {
    setInterval(() => this.#flush(), FLUSH_MS).unref();
    process.on('exit', () => this.#flushAtExit());
  }

  write(line: string): void {
    if (this.#pending.length < MAX_PENDING_CHARS) this.#pending += line;
    if (this.#pending.length >= CHUNK_CHARS && this.#chunk.length === 0) this.#flush();
  }

  #flush(): void {
    if (this.#isWriting) return;
    if (this.#chunk.length === 0) [this.#chunk, this.#pending] = [Buffer.from(this.#pending), ''];
    if (this.#chunk.length === 0) return;
    this.#isWriting = true;
    write(STDOUT, this.#chunk, (error, written) => {
      this.#isWriting = false;
      if (error) return;
      this.#chunk = this.#chunk.subarray(written);
      if (this.#chunk.length > 0) this.#flush();
    });
  }

  #flushAtExit(): void {
    let rest = Buffer.concat([...(this.#isWriting ? [] : [this.#chunk]), Buffer.from(this.#pending)]);
    try {
      while (rest.length > 0) rest = rest.subarray(writeSync(STDOUT, rest));
    } catch {
      // There is nowhere left to say so.
    }
  }
}
