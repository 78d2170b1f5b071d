// The service's log: JSON lines on standard output, written so that logging can never block or crash the service.
//
// Lines are collected in memory, and written in chunks in the background. While they cannot be written, because nobody
// reads the pipe or the disk is full, they wait, and new lines are dropped before memory fills. Pino's own destination
// is not used, because at exit it retries a failing write for ever.
import { write, writeSync } from 'node:fs';
import pino, { type Logger } from 'pino';

const STDOUT = 1;

/** How often pending lines are written. Raising it delays them, and loses more of them if the process is killed. */
const FLUSH_MS = 100;

/** With this many characters pending, a write starts at once. Raising it makes for fewer and larger writes. */
const CHUNK_CHARS = 2 ** 14;

/** With this many characters pending, new lines are dropped. Raising it bridges a longer blockage with more memory. */
const MAX_PENDING_CHARS = 2 ** 24;

export function createLog(level: string): Logger {
  return pino({ level }, new BufferedStdout());
}

class BufferedStdout {
  /** Lines that are not yet part of a chunk. */
  #pending = '';
  /** The unwritten rest of the current chunk. After a failed write, the next flush tries it again. */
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
      // The log itself has failed, so there is nowhere to report the error.
    }
  }
}
