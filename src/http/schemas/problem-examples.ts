// The example errors of the OpenAPI document. Where possible, a message comes from the function that creates the real
// error. The others are copied here as text, and test/http/openapi.test.ts compares them with the service's replies,
// except for `request_timeout`.
import { STATUS_CODES } from 'node:http';
import { unavailable } from '../../db/faults.js';
import { workerBroken } from '../../queue/protocol/leases.js';
import { workerReplaced } from '../../queue/protocol/workers.js';
import { overloaded } from '../../refusal.js';
import { listDiffers, queueFull, queueNotFound, queueRunning } from '../../services/queues/refusals.js';
import { sessionClosed, sessionNotFound, sessionOpen } from '../../services/sessions/refusals.js';
import { keyReused } from '../../services/shared/idempotency-keys.js';
import { suiteNotFound } from '../../services/suites/suites.js';
import { type ProblemCode, PROBLEMS } from '../problems.js';

const ID = '019b3a52-7c1e-7d40-9f6b-2a8c5e1d4b73';

const DETAILS: Partial<Record<ProblemCode, string>> = {
  invalid_field: 'Give exactly one of speedRatio, machines and speeds.',
  unauthorized: 'Send a valid API key as "Authorization: Bearer <secret>".',
  cross_site: 'A page of another site may not post text/plain. Send it as application/octet-stream.',
  session_not_found: sessionNotFound(ID).message,
  queue_not_found: queueNotFound(ID).message,
  suite_not_found: suiteNotFound('api').message,
  queue_running: queueRunning().message,
  queue_full: queueFull(540_000, 24).message,
  list_differs: listDiffers(ID, ['test_new.py'], []).message,
  worker_replaced: workerReplaced('2').message,
  worker_broken: workerBroken('2').message,
  session_closed: sessionClosed().message,
  session_open: sessionOpen().message,
  request_timeout: 'The body stalled after 65536 bytes. Send it again, without a pause.',
  too_large: 'The body is larger than 1 MiB, the most that this route reads.',
  unsupported_media_type: `The Content-Type is "image/png", but this route reads application/json. With curl, add -H 'Content-Type: application/json'.`,
  idempotency_key_reused: keyReused('build-1842').message,
  rate_limited: 'The limit is 5 requests a second. Slow down and retry.',
  database_unavailable: unavailable('down').message,
  overloaded: overloaded('searches').message,
};

/** Returns an example problem document for the first of these codes that has an example. */
export function problemExample(causes: ProblemCode[]): object | undefined {
  const code = causes.find((cause) => cause in DETAILS);
  if (!code) return undefined;
  const { status } = PROBLEMS[code];
  const requestId = '5d0c7f3e-8a41-4b6f-9c27-e13b90a6d458';
  return { type: 'about:blank', title: STATUS_CODES[status], status, code, detail: DETAILS[code], requestId };
}
