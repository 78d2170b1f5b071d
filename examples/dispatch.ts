// Dispatches a stream of sizes: npx tsx examples/dispatch.ts 3 9 2 5 4
// The types in api.d.ts are generated from the OpenAPI document by `npm run openapi`.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import createClient from 'openapi-fetch';
import type { components, paths } from './api.js';

const { LASTCALL_URL = 'http://127.0.0.1:3000', LASTCALL_API_KEY } = process.env;

/** Repeats a request until it is answered. Its one idempotency key makes that safe. */
async function fetchWithRetries(request: Request): Promise<Response> {
  request.headers.set('Idempotency-Key', randomUUID());
  for (let attempt = 1; attempt <= 8; attempt++) {
    const response = await fetch(request.clone(), { signal: AbortSignal.timeout(15_000) }).catch(() => null);
    if (response && response.status !== 429 && response.status < 500) return response;
    await sleep(1000 * Number(response?.headers.get('Retry-After') ?? 0.05 * 2 ** attempt));
  }
  throw new Error(`${request.url} does not answer`);
}

const headers = LASTCALL_API_KEY ? { Authorization: `Bearer ${LASTCALL_API_KEY}` } : {};
const client = createClient<paths>({ baseUrl: LASTCALL_URL, headers, fetch: fetchWithRetries });

const session = await client.POST('/v1/sessions', {
  body: { speedRatio: 1.5, policy: 'guarded', strict: true },
});
if (session.error) throw new Error(session.error.detail);
const params = { path: { id: session.data.id } };

async function dispatch(size: number, last: boolean): Promise<components['schemas']['PostedJob']> {
  const { data, error } = await client.POST('/v1/sessions/{id}/jobs', { params, body: { size, last } });
  if (error) throw new Error(error.detail);
  console.log(`run ${size} on ${data.machine}`);
  return data;
}

// Holding back the largest job so far, and sending it last, keeps the promise on any stream.
let held: number | undefined;
for (const size of process.argv.slice(2).map(Number)) {
  if (held !== undefined) await dispatch(Math.min(held, size), false);
  held = Math.max(held ?? size, size);
}
const { result } = await dispatch(held ?? 0, true);
console.log(`makespan ${result?.achieved}, optimum ${result?.optimum.value} (${result?.optimum.status})`);
