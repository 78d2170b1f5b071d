// A typed client that retries. The types in openapi/api.d.ts are generated from the OpenAPI document by `npm run openapi`.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import createClient from 'openapi-fetch';
import type { paths } from '../openapi/api.js';

export const { LASTCALL_URL = 'http://127.0.0.1:3000' } = process.env;
const { LASTCALL_API_KEY } = process.env;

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

/** Some routes can also answer with CSV. Naming the JSON types keeps `string` out of the type of their replies. */
type Json = 'application/json' | 'application/problem+json';
export const client = createClient<paths, Json>({ baseUrl: LASTCALL_URL, headers, fetch: fetchWithRetries });

/** The body of a reply, or the cause of a refusal as an error. */
export async function dataOf<Data>(
  request: Promise<{ data?: Data; error?: { detail: string } }>,
): Promise<Data> {
  const { data, error } = await request;
  if (error) throw new Error(error.detail);
  return data!;
}
