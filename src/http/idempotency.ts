// The HTTP side of idempotency keys. A client may send an Idempotency-Key header to make a retry safe. The service
// stores the key with a fingerprint, which is a hash of the request's content. A repeat with the same fingerprint
// gets the first answer again (a replay), and one with another fingerprint is refused.
import type { FastifyReply } from 'fastify';
import { fingerprint, type Idempotency } from '../fingerprint.js';

/**
 * Returns the request's key and fingerprint, or null if it has no key. `identifyingValues` returns the values that
 * must be equal for two requests to count as the same. Fingerprints are stored, so a route must never change these
 * values or their order.
 */
export function idempotencyOf(
  headers: { 'idempotency-key'?: string },
  identifyingValues: () => unknown[],
): Idempotency | null {
  const key = headers['idempotency-key'];
  return key === undefined ? null : { key, fingerprint: fingerprint(...identifyingValues()) };
}

/** Sets the status 201, and adds a header if the answer is a replay. */
export function markCreated(reply: FastifyReply, replayed: boolean): void {
  reply.code(201);
  if (replayed) reply.header('idempotent-replayed', 'true');
}
