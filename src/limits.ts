/** The maximums that the HTTP API promises and enforces. The ranges of numbers are in scheduling/quantities.ts. */
export const LIMITS = {
  /** Machines in one session, queue or plan. */
  machines: 256,
  /** Characters in a name that is stored. */
  nameLength: 500,
  /**
   * Characters in a job's name in a simulation or a plan. It is generous because a test's id includes its parameters.
   */
  unstoredNameLength: 10_000,
  idempotencyKeyLength: 255,
  /** The body of an ordinary request. */
  bodyBytes: 2 ** 20,
  /** The body of a request that uploads a list of jobs. */
  listBytes: 32 * 2 ** 20,
  /** The body in which a worker reports a lease, which has room for the messages of many failed jobs. */
  resultBytes: 8 * 2 ** 20,
  /** Characters in the message of a failed job. */
  messageLength: 4000,
  /** Retries of one job in a round of a queue. */
  retries: 100,
  /** Jobs in one uploaded list. */
  listJobs: 100_000,
  sessionJobs: 1_000_000,
  /** Items in one page of a listing. */
  pageSize: 10_000,
  /** A page ends early when it reaches this size. */
  pageBytes: 16 * 2 ** 20,
  /** The time that a search for the optimum may be given. */
  timeLimitMs: 60_000,
  /** The time that a request may ask to wait for its answer. */
  waitSeconds: 60,
  /** Levels of nesting, here and in `xmlDepth`. */
  jsonDepth: 8,
  xmlDepth: 100,
  /** Characters in the text of one number. */
  numberLength: 100,
} as const;
