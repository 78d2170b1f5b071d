// Tells whether a request with a known idempotency key is the same request as the first one with that key.
import { hash } from 'node:crypto';

export interface Idempotency {
  key: string;
  /** A hash of what the request means, so that 0.5 and "5e-1" count as the same size. */
  fingerprint: string;
}

/** Fingerprints are stored, so the same parts must give the same text in every later version. */
export function fingerprint(...parts: unknown[]): string {
  return hash('sha256', JSON.stringify(parts), 'base64url');
}
