// The page's client for the service, with types generated from the OpenAPI document. The page uses only the public API.
import createClient from 'openapi-fetch';
import type { components, operations, paths } from '../openapi/api.js';
import { apiKey, askForKey } from './api-key.js';
import { fetchInTime } from './time-limits.js';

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

/** The service's base URL. This script is served from /ui/, so its parent works behind any path prefix. */
export const ROOT = new URL('..', import.meta.url).href;

/** Some routes can also answer with CSV. Naming the JSON types keeps `string` out of the type of their replies. */
type Json = 'application/json' | 'application/problem+json';
export const api = createClient<paths, Json>({ baseUrl: ROOT, fetch: fetchInTime });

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
    /** The service's code for the error, such as `invalid_field`. */
    readonly code?: string,
  ) {
    super(message);
  }
}

export const isRetryable = (error: unknown): boolean => error instanceof ApiError && error.isRetryable;

/**
 * Returns the body of a successful reply, or throws an ApiError with the service's message. A 401 also asks for a key.
 */
export async function dataOf<Data>(
  call: Promise<{ data?: Data; error?: { detail?: string; code?: string }; response: Response }>,
): Promise<Data> {
  const { data, error, response } = await call.catch(({ name }: Error) => {
    throw new ApiError(
      name === 'TimeoutError' ? 'The service is not answering.' : 'The service cannot be reached.',
      true,
    );
  });
  const { ok, status } = response;
  if (ok) return data as Data;
  if (status === 401) askForKey();
  // An error from a proxy has no `detail`, unlike the service's own errors.
  throw new ApiError(
    error?.detail ?? `The service answered ${status}.`,
    status === 429 || status >= 500,
    error?.code,
  );
}

/** Does not use `crypto.randomUUID`, which browsers withhold from pages served over plain HTTP. */
export function newIdempotencyKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}
