/** Clients branch on these codes, so a code may be added but never renamed. */
export type RefusalCode =
  | 'malformed_request'
  | 'invalid_field'
  | 'invalid_row'
  | 'ambiguous_number'
  | 'unauthorized'
  | 'forbidden'
  | 'cross_site'
  | 'session_not_found'
  | 'job_not_found'
  | 'machine_not_found'
  | 'queue_not_found'
  | 'worker_not_found'
  | 'suite_not_found'
  | 'route_not_found'
  | 'method_not_allowed'
  | 'request_timeout'
  | 'session_closed'
  | 'session_open'
  | 'session_full'
  | 'no_machine'
  | 'queue_running'
  | 'queue_full'
  | 'list_differs'
  | 'worker_replaced'
  | 'worker_broken'
  | 'too_large'
  | 'unsupported_media_type'
  | 'promise_broken'
  | 'idempotency_key_reused'
  | 'rate_limited'
  | 'headers_too_large'
  | 'database_unavailable'
  | 'overloaded';

/** An expected error, as opposed to a bug. Its message reaches the user, so it names the cause and what to do. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    detail: string,
    /** Further members of the problem document. */
    readonly extensions: { noRecord?: true } = {},
  ) {
    super(detail);
  }
}

/**
 * Marks the refusal of a queue, a worker or a lease that never existed, as far as the database knows. To a worker that
 * got the id from the service, this means that the database has gone back to an earlier state.
 */
export const NO_RECORD = { noRecord: true } as const;

export function overloaded(queue: string): Refusal {
  return new Refusal('overloaded', `Too many ${queue} are waiting. Try again in a moment.`);
}

/** Quotes a user's text for a message, and cuts it short if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
