/** Clients branch on these codes: add to them, never rename one. */
export type RefusalCode =
  | 'malformed_request'
  | 'invalid_field'
  | 'invalid_row'
  | 'ambiguous_number'
  | 'unauthorized'
  | 'cross_site'
  | 'session_not_found'
  | 'job_not_found'
  | 'queue_not_found'
  | 'worker_not_found'
  | 'suite_not_found'
  | 'route_not_found'
  | 'method_not_allowed'
  | 'request_timeout'
  | 'session_closed'
  | 'session_open'
  | 'session_full'
  | 'queue_running'
  | 'queue_full'
  | 'list_differs'
  | 'worker_replaced'
  | 'too_large'
  | 'unsupported_media_type'
  | 'promise_broken'
  | 'idempotency_key_reused'
  | 'rate_limited'
  | 'headers_too_large'
  | 'database_unavailable'
  | 'overloaded';

/** An expected "no". Its message reaches the client, so it names the cause and the cure. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    detail: string,
  ) {
    super(detail);
  }
}

export function overloaded(queue: string): Refusal {
  return new Refusal('overloaded', `Too many ${queue} are waiting. Try again in a moment.`);
}

/** A user's text, quoted and cut short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
