// Keeps a replica within its JavaScript heap, since running out of it would end the process.
//
// Whatever takes memory in proportion to users' data, such as an upload, a queue or a chart, first reserves an estimate of
// it from one `HeapBudget`. If the reservation does not fit, the cache of queues is made to give way, and if it still does
// not, the request gets a 503. Nothing waits here, so nested reservations cannot deadlock. Estimates are used because the
// heap's measured size includes garbage, and says nothing of what the requests in flight are about to allocate.
import { getHeapStatistics } from 'node:v8';
import { Refusal } from './refusal.js';

const MIB = 2 ** 20;

/** V8 derives this from the machine's or the container's memory, unless `--max-old-space-size` sets it. */
export const HEAP_BYTES = getHeapStatistics().heap_size_limit;

/** What the service's own code and V8's young generation take. Raising this leaves less for requests on a small heap. */
const BASELINE_BYTES = 96 * MIB;

/** The rest is for what is too small to be reserved, and for the garbage collector. Raising this risks the process. */
const RESERVABLE_SHARE = 0.75;

/** The least that can be reserved, so that small requests work on any heap that the service can start with. */
const MIN_CAPACITY = 16 * MIB;

/** The refusal of work that would not fit even if nothing else were running. Only a larger heap helps. */
class HeapTooSmall extends Refusal {
  constructor(bytes: number, capacity: number) {
    super(
      'overloaded',
      `This needs at least ${Math.ceil(bytes / MIB)} MiB of memory, and the replica has ${Math.floor(capacity / MIB)} MiB for requests. Give it a larger heap with --max-old-space-size, or send less.`,
    );
  }
}

/**
 * Whether work that failed with this error should simply be tried again later. This is for work that takes no input, whose
 * other refusals are for an outage, which has been logged where it was detected, or for a passing overload.
 */
export function isTransient(error: unknown): error is Refusal {
  return error instanceof Refusal && !(error instanceof HeapTooSmall);
}

/** Adds to a reservation, or throws a `Refusal`. Call it before the memory is allocated. */
export type Reserve = (bytes: number) => void;

export interface Reservation {
  reserve: Reserve;
  release: () => void;
}

/** A cache that may fill whatever is not reserved, as an `LRUCache` with sizes in bytes can. */
interface Cache {
  readonly calculatedSize: number;
  /** Drops the entry that has been unused for longest. */
  pop: () => unknown;
}

export class HeapBudget {
  #reserved = 0;
  #cache: Cache | null = null;

  constructor(readonly capacity = Math.max(MIN_CAPACITY, RESERVABLE_SHARE * (HEAP_BYTES - BASELINE_BYTES))) {}

  lendUnreservedTo(cache: Cache): void {
    this.#cache = cache;
  }

  /** Starts an empty reservation, which the caller must release. */
  open(): Reservation {
    let held: number | null = 0;
    return {
      reserve: (estimate) => {
        // Whole numbers keep the total exact.
        const bytes = Math.ceil(estimate);
        if (held === null) throw new DOMException('The request is over.', 'AbortError');
        if (held + bytes > this.capacity) throw new HeapTooSmall(held + bytes, this.capacity);
        if (this.#reserved + bytes > this.capacity)
          throw new Refusal('overloaded', 'The replica is short of memory. Try again in a moment.');
        held += bytes;
        this.#reserved += bytes;
        this.trimCache();
      },
      release: () => {
        this.#reserved -= held ?? 0;
        held = null;
      },
    };
  }

  /** Holds whatever `work` reserves until it ends. */
  async during<T>(work: (reserve: Reserve) => Promise<T>): Promise<T> {
    const { reserve, release } = this.open();
    try {
      return await work(reserve);
    } finally {
      release();
    }
  }

  /** Call this after adding to the cache. */
  trimCache(): void {
    while (this.#cache && this.#reserved + this.#cache.calculatedSize > this.capacity)
      if (this.#cache.pop() === undefined) return;
  }
}
