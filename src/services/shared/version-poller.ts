import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../db/database.js';
import { readVersions } from '../../db/queries/queues/read-state.js';

/** The most that news from another replica is late. */
const POLL_MS = 40;

interface Watch {
  id: string;
  version: number;
  onChange: () => void;
}

/** Notices other replicas' commits, with one query for all queues. It polls, because LISTEN does not work through PgBouncer. */
export class VersionPoller {
  readonly #watches = new Set<Watch>();
  #isPolling = false;

  constructor(private readonly db: Database) {}

  /** Calls `onChange` when the queue has passed `version` or is gone. Returns the way to stop watching. */
  watch(watch: Watch): () => void {
    this.#watches.add(watch);
    if (!this.#isPolling) void this.#poll();
    return () => this.#watches.delete(watch);
  }

  async #poll(): Promise<void> {
    this.#isPolling = true;
    while (this.#watches.size > 0) {
      await sleep(POLL_MS, null, { ref: false });
      const watches = [...this.#watches];
      if (watches.length === 0) break;
      // An outage has been logged where it was found, and each wait ends by itself.
      const versions = await readVersions(
        this.db,
        watches.map(({ id }) => id),
      ).catch(() => null);
      for (const watch of versions ? watches : []) {
        if (versions!.get(watch.id) !== watch.version && this.#watches.delete(watch)) watch.onChange();
      }
    }
    this.#isPolling = false;
  }
}
