// The typed client. The page knows the service only through its public API.
import createClient from 'openapi-fetch';
import type { components, operations, paths } from '../openapi/api.js';
import { apiKey, askForKey } from './api-key.js';

type Reply<Id extends 'simulate' | 'playAdversary' | 'listPolicies'> =
  operations[Id]['responses'][200]['content']['application/json'];

export type Session = components['schemas']['Session'];
export type Queue = components['schemas']['Queue'];
export type QueueJob = components['schemas']['QueueJob'];
export type QueueResult = components['schemas']['QueueResult'];
export type Job = components['schemas']['ListedJob'];
export type ExplainedJob = components['schemas']['ExplainedJob'];
export type Optimum = components['schemas']['Optimum'];
export type Objective = Session['objective'];
export type Policy = Session['policy'];
export type Simulation = Reply<'simulate'>;
export type Game = Reply<'playAdversary'>;
export type PolicyList = Reply<'listPolicies'>;

/** The script is served from /ui/, under whatever prefix the service has. */
export const ROOT = new URL('..', import.meta.url).href;

/** Some routes can also answer with CSV. Naming the JSON types keeps `string` out of the type of their replies. */
type Json = 'application/json' | 'application/problem+json';
export const api = createClient<paths, Json>({ baseUrl: ROOT });

api.use({
  onRequest({ request }) {
    if (apiKey()) request.headers.set('Authorization', `Bearer ${apiKey()}`);
  },
});

export class ApiError extends Error {
  constructor(
    message: string,
    /** Whether the same request may succeed later. */
    readonly isRetryable: boolean,
  ) {
    super(message);
  }
}

export const isRetryable = (error: unknown): boolean => error instanceof ApiError && error.isRetryable;

/** The data of a reply, or an error in the API's own words. */
export async function dataOf<Data>(
  call: Promise<{ data?: Data; error?: { detail?: string }; response: Response }>,
): Promise<Data> {
  const { data, error, response } = await call.catch(() => {
    throw new ApiError('The service cannot be reached.', true);
  });
  const { ok, status } = response;
  if (ok) return data as Data;
  if (status === 401) askForKey();
  // A proxy's error is no problem document.
  throw new ApiError(error?.detail ?? `The service answered ${status}.`, status === 429 || status >= 500);
}

/** Options that send a list as it is, for the service to tell its format. */
export function listBody(list: Blob | string): {
  body: string;
  bodySerializer: () => Blob | string;
  headers: Record<string, string>;
} {
  return { body: '', bodySerializer: () => list, headers: { 'Content-Type': 'application/octet-stream' } };
}

/** `crypto.randomUUID` is missing on plain HTTP. */
export function newIdempotencyKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}
