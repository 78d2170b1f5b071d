// A typed client that retries, which both examples use. Its types are in openapi/api.d.ts, which `npm run openapi`
// generates from the OpenAPI document.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import createClient from 'openapi-fetch';
import type { paths } from '../openapi/api.js';

export const { LASTCALL_URL = 'http://127.0.0.1:3000' } = process.env;
const { LASTCALL_API_KEY } = process.env;

/**
 * Retries after a network error, a timeout, a 429 or a 5xx. Every attempt carries the same idempotency key, the
 * caller's or a random one, so the service acts only once even if an earlier attempt did reach it.
 */
async function fetchWithRetries(request: Request): Promise<Response> {
  if (!request.headers.has('Idempotency-Key')) request.headers.set('Idempotency-Key', randomUUID());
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

/** Returns the body of a successful reply, or throws an error with the service's explanation. */
export async function dataOf<Data>(
  request: Promise<{ data?: Data; error?: { detail: string } }>,
): Promise<Data> {
  const { data, error } = await request;
  if (error) throw new Error(error.detail);
  return data!;
}
