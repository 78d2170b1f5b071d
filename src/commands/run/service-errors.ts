// Decides what a failed request to the service means, and words the error. There are four kinds:
//
// - An outage (`ServiceUnreachable`) is retried, and stops no running test.
// - A refusal by the service itself is a plain `Error`, and ends the run.
// - `NoRecord` means that the service's database has lost something. lease-loop.ts recovers from that.
// - A `SuspectSetup` may be either a wrong setting of this runner or an outage. service-client.ts decides which.
import type { IncomingMessage } from 'node:http';
import { causeOf, codeOf } from '../../cause.js';
import { isObject, tryJson } from '../../lists/json.js';
import { quote } from '../../refusal.js';

/** Only these failures are retried, and only these can make a runner fall back to a fixed split. */
export class ServiceUnreachable extends Error {
  constructor(
    cause: string,
    /** The seconds that the service asked for in a Retry-After header. */
    readonly retryAfter = 0,
  ) {
    super(cause);
  }
}

/**
 * A failure that a wrong URL, certificate or proxy password would cause. An unhealthy proxy causes the same ones: while
 * it has no route to the service, it may show an error page, a login page or its default certificate.
 */
export class SuspectSetup extends ServiceUnreachable {
  constructor(
    cause: string,
    /** What the user should check, as a sentence. */
    readonly remedy: string,
    /** Whether to retry even if the service has never answered this runner. */
    readonly isWorthRetrying: boolean,
  ) {
    super(cause);
  }
}

/** The database has no record of this runner's queue, join or lease, since a restore or a failover has lost it. */
export class NoRecord extends Error {}

/** OpenSSL's codes for a certificate whose issuer Node does not know. */
const UNKNOWN_ISSUER = /SELF_SIGNED|UNABLE_TO_GET_ISSUER|UNABLE_TO_VERIFY_LEAF|CERT_UNTRUSTED/;
/** The codes of the other faults of a certificate, such as having expired or being for another host. */
const BAD_CERTIFICATE =
  /CERT|CRL|^(INVALID_CA|INVALID_PURPOSE|PATH_LENGTH_EXCEEDED|HOSTNAME_MISMATCH|UNSPECIFIED)$|UNABLE_TO_DECODE_ISSUER/;

/** The error for a request that got no whole reply. */
export function connectionError(error: unknown): ServiceUnreachable {
  const code = codeOf(error) ?? '';
  const isUnknownIssuer = UNKNOWN_ISSUER.test(code);
  if (!isUnknownIssuer && !BAD_CERTIFICATE.test(code)) return new ServiceUnreachable(causeOf(error));
  const remedy = isUnknownIssuer
    ? "If a private authority issued the certificate, set NODE_EXTRA_CA_CERTS to a PEM file with that authority's certificate."
    : "Check the server's certificate, the host name in the URL, and this runner's clock.";
  // The code is given because OpenSSL's own text for a refused handshake is long and obscure.
  const cause = code.startsWith('ERR_SSL') ? code : causeOf(error);
  return new SuspectSetup(`a certificate error: ${cause}`, remedy, false);
}

const URL_REMEDY = 'Is it the address of a Lastcall service that has queues?';

/** The error for a reply that has an error status, or a body that is not what the route returns. */
export function replyError(
  { statusCode: status = 0, statusMessage, headers }: IncomingMessage,
  body: string,
  url: string,
): Error {
  const statusLine = `${status} ${statusMessage}`.trim();
  const problem = tryJson(body);
  if (status === 408 || status === 429 || status >= 500) {
    const cause = isOwnProblem(problem, status) ? `${statusLine}: ${problem.detail}` : statusLine;
    return new ServiceUnreachable(cause, Math.max(0, Number(headers['retry-after']) || 0));
  }
  if (status === 407) {
    const remedy =
      'Give the proxy a valid user and password in http_proxy or https_proxy, as in http://user:password@proxy:3128.';
    return new SuspectSetup(statusLine, remedy, false);
  }
  if (!isOwnProblem(problem, status)) {
    const content = status < 300 ? ` with ${quote(body)}` : '';
    const moved = headers.location ? ` and points to ${headers.location}` : '';
    const cause = `a reply that is not Lastcall's own, which is ${statusLine}${content}${moved}`;
    return new SuspectSetup(cause, URL_REMEDY, true);
  }
  if (problem.noRecord)
    return new NoRecord(`The service's database keeps losing this build: ${problem.detail}`);
  // During an upgrade, the next try may reach a replica that knows the field.
  if (problem.code === 'invalid_field' && problem.detail.includes('has an unknown field'))
    return new ServiceUnreachable('it runs an older release than this lastcall.mjs');
  const messageByCode: Record<string, string> = {
    route_not_found: `${url} answered ${statusLine}. ${URL_REMEDY}`,
    unauthorized: 'The service needs a valid key in LASTCALL_API_KEY.',
    queue_not_found: 'The queue was deleted while this runner worked on it. Run the build again.',
    worker_broken: problem.detail,
    worker_replaced:
      'Another runner joined with this --shard, and replaced this one. If it is another leg of a matrix, give each leg its own --suite. This also happens if a job failed here, and this runner then fell silent while others began the build afresh.',
  };
  return new Error(messageByCode[problem.code] ?? `The service refused: ${problem.detail}`);
}

/** Gateways send errors as JSON too, so all three fields of Lastcall's problem documents must be there. */
function isOwnProblem(
  problem: unknown,
  status: number,
): problem is { code: string; detail: string; noRecord?: boolean } {
  return (
    isObject(problem) &&
    problem.status === status &&
    typeof problem.code === 'string' &&
    typeof problem.detail === 'string'
  );
}
