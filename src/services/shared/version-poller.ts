// Tells waiting requests when another replica has changed the row that they are waiting on, a queue's or a session's.
//
// Each row has a version that changes with every write. While anything is watched, the poller reads the versions of all
// watched rows with one query at a short interval. It polls because Postgres's LISTEN does not work through PgBouncer.
import { setTimeout as sleep } from 'node:timers/promises';

/**
 * The milliseconds between polls. Raising it saves queries, but other replicas' changes are noticed that much later.
 */
const POLL_MS = 25;

/** Reads the current version of each of these rows. A row that has been deleted is left out of the map. */
export type VersionReader = (ids: string[]) => Promise<Map<string, number>>;

interface Watch {
  id: string;
  /** The version that the watcher has already seen. */
  version: number;
  onChange: () => void;
}

export class VersionPoller {
  readonly #watches = new Set<Watch>();
  #isPolling = false;

  constructor(private readonly readVersions: VersionReader) {}

  /**
   * Calls `onChange` once, when the row has another version or has been deleted. Returns a function that cancels the
   * watch.
   */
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
      // A failed read is ignored: the database layer has logged the outage, and every waiter has its own timeout.
      const versions = await this.readVersions([...new Set(watches.map(({ id }) => id))]).catch(() => null);
      if (!versions) continue;
      for (const watch of watches) {
        if (versions.get(watch.id) !== watch.version && this.#watches.delete(watch)) watch.onChange();
      }
    }
    this.#isPolling = false;
  }
}
