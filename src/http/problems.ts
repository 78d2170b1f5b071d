// Turns errors into replies. Every error is sent as a problem document (RFC 9457): JSON with the HTTP status, a
// stable `code` for programs and a `detail` for people. A Refusal is an expected error and carries its own code. Any
// other error is a bug, unless Fastify raised it for a bad request: it is logged, and the client gets a 500.
import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { causeOf, codeOf } from '../cause.js';
import { quote, Refusal, type RefusalCode } from '../refusal.js';
import { LIST_TYPES } from './uploads/uploads.js';

export const PROBLEM_TYPE = 'application/problem+json';

export type ProblemCode = RefusalCode | 'internal_error';

/** The HTTP status of each code, and the meaning that the OpenAPI document gives for it. */
export const PROBLEMS: Record<ProblemCode, { status: number; meaning: string }> = {
  malformed_request: { status: 400, meaning: 'the request or its body cannot be parsed' },
  invalid_field: { status: 400, meaning: 'a field or parameter is wrong, missing or unknown' },
  invalid_row: { status: 400, meaning: 'a row of the job list is wrong' },
  ambiguous_number: { status: 400, meaning: 'a CSV number can be read in two ways' },
  unauthorized: { status: 401, meaning: 'API keys are configured and none of them was sent' },
  forbidden: { status: 403, meaning: "the request is outside the scope of the caller's key" },
  cross_site: {
    status: 403,
    meaning: "a page of another site sent it, without a CORS preflight or under that site's own host name",
  },
  session_not_found: { status: 404, meaning: "no such session, or another owner's" },
  job_not_found: { status: 404, meaning: 'the session has no job with this `seq`' },
  machine_not_found: { status: 404, meaning: 'the session has no machine with this name' },
  queue_not_found: { status: 404, meaning: "no such queue, or another owner's" },
  worker_not_found: { status: 404, meaning: 'the queue has no such worker, or it has left' },
  suite_not_found: {
    status: 404,
    meaning: "no such suite, or another owner's",
  },
  route_not_found: { status: 404, meaning: 'no such route' },
  method_not_allowed: { status: 405, meaning: 'the route takes other methods' },
  request_timeout: { status: 408, meaning: 'the request stalled, or took too long to arrive' },
  session_closed: { status: 409, meaning: 'the session takes no more jobs, and its machines cannot change' },
  session_open: { status: 409, meaning: 'the session has no result yet' },
  session_full: { status: 409, meaning: 'the session would exceed 1,000,000 jobs' },
  no_machine: { status: 409, meaning: 'no machine is available, and the job is not pinned' },
  queue_running: { status: 409, meaning: 'the round has no result yet' },
  queue_full: { status: 409, meaning: 'the queue has had too many leases and joins' },
  list_differs: {
    status: 409,
    meaning: 'the queue of this suite and build was created with different job names',
  },
  worker_replaced: {
    status: 409,
    meaning: 'another worker has joined as this machine, or has resumed the build without it',
  },
  worker_broken: {
    status: 409,
    meaning: 'the jobs that failed on this worker have passed on other machines',
  },
  too_large: { status: 413, meaning: 'the body has too many bytes or jobs' },
  unsupported_media_type: { status: 415, meaning: 'the route does not read this content type or encoding' },
  promise_broken: { status: 422, meaning: 'the last job of a strict session is not the largest' },
  idempotency_key_reused: { status: 422, meaning: 'the key was used for a different request' },
  rate_limited: { status: 429, meaning: 'over the rate limit' },
  headers_too_large: { status: 431, meaning: 'the URL and headers are too long' },
  internal_error: { status: 500, meaning: 'a fault in the service' },
  database_unavailable: {
    status: 503,
    meaning: 'the database is not answering, is read-only or full, or took too long',
  },
  overloaded: {
    status: 503,
    meaning: 'too many requests are waiting, or memory is short, so try again shortly',
  },
};

function problemText(code: ProblemCode, detail: string, more?: object): string {
  const { status } = PROBLEMS[code];
  return JSON.stringify({
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    code,
    detail,
    ...more,
  });
}

/** The app's error handler. */
export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const refusal = error instanceof Refusal ? error : explainFrameworkError(error, request);
  if (!refusal) request.log.error({ err: error }, 'A request failed');
  const code = refusal?.code ?? 'internal_error';
  const { status } = PROBLEMS[code];
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 429 || status === 503) reply.header('retry-after', '1');
  const detail = refusal?.message ?? 'The service failed. Its log has the cause, under this request id.';
  // An export that failed has already set Content-Disposition, which would make a browser save the error as a file.
  reply.header('x-request-id', request.id).removeHeader('content-disposition');
  reply
    .code(status)
    .type(PROBLEM_TYPE)
    .send(problemText(code, detail, { ...refusal?.extensions, requestId: request.id }));
}

export function bodyTooLarge(limit: number): Refusal {
  return new Refusal(
    'too_large',
    `The body is larger than ${limit / 2 ** 20} MiB, the most that this route reads.`,
  );
}

/** Converts an error that the request caused into a Refusal. Returns null if the error is a bug. */
function explainFrameworkError(error: unknown, request: FastifyRequest): Refusal | null {
  const code = codeOf(error);
  if (code === 'FST_ERR_CTP_BODY_TOO_LARGE') return bodyTooLarge(request.routeOptions.bodyLimit);
  if (code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE') {
    const sent = request.headers['content-type'];
    const [types, hint] = request.routeOptions.config.readsLists
      ? [LIST_TYPES.join(', '), 'text/plain']
      : ['application/json', 'application/json'];
    return new Refusal(
      'unsupported_media_type',
      `The Content-Type is ${sent ? quote(sent) : 'missing'}, but this route reads ${types}. ` +
        `With curl, add -H 'Content-Type: ${hint}'.`,
    );
  }
  if (code === 'ERR_WORKER_OUT_OF_MEMORY')
    return new Refusal('overloaded', 'The work needs more memory than a thread of this replica has.');
  if ((error as Error).name === 'AbortError') return new Refusal('request_timeout', 'The client went away.');
  const status = (error as { statusCode?: number }).statusCode ?? 500;
  return status < 500 ? new Refusal('malformed_request', `${causeOf(error).slice(0, 200)}.`) : null;
}

/**
 * Answers a request that Node's HTTP parser rejected or that timed out. Fastify has no reply object in that case, so
 * the response is written straight to the socket.
 */
export function refuseConnection(error: Error, socket: Duplex): void {
  if (codeOf(error) === 'ECONNRESET' || !socket.writable) return void socket.destroy();
  const known: Record<string, ProblemCode> = {
    HPE_HEADER_OVERFLOW: 'headers_too_large',
    ERR_HTTP_REQUEST_TIMEOUT: 'request_timeout',
  };
  const code = known[codeOf(error) ?? ''] ?? 'malformed_request';
  const { status, meaning } = PROBLEMS[code];
  const body = problemText(code, `The request was not read: ${meaning} (${error.message}).`);
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nContent-Type: ${PROBLEM_TYPE}\r\nConnection: close`;
  socket.end(`${head}\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`, () => socket.destroy());
}
