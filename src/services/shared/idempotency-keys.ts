// An idempotency key lets a client repeat a request safely: the same key with the same request gets the first answer
// again. Requests are compared by a fingerprint of their meaning.
//
// The IETF's draft for the header puts a key in quotes, and most clients send it bare. These two *spellings* count as
// one key. Version 1.0 stored a key as it came, so both spellings are looked for.
import type { Idempotency } from '../../fingerprint.js';
import { quote, Refusal } from '../../refusal.js';

export const keyReused = (key: string): Refusal =>
  new Refusal(
    'idempotency_key_reused',
    `Idempotency-Key ${quote(key)} was used for a different request. Use a new key.`,
  );

const QUOTED = /^"((?:[^"\\]|\\["\\])+)"$/;

export function bareKey(key: string): string {
  return QUOTED.exec(key)?.[1]?.replace(/\\(.)/g, '$1') ?? key;
}

export function otherSpelling(key: string): string {
  return QUOTED.test(key) ? bareKey(key) : `"${key.replace(/["\\]/g, '\\$&')}"`;
}

export function spellingsOf(key: string): string[] {
  return [key, otherSpelling(key)];
}

/**
 * Takes what is stored under a key's spellings. It returns the earlier request if this one repeats it, a refusal if the
 * key was used for another request, and null if the key is new.
 */
export function earlierUse<Use extends { fingerprint: string | null }>(
  { key, fingerprint }: Idempotency,
  stored: (Use | null | undefined)[],
): Use | Refusal | null {
  return (
    stored.find((use) => use?.fingerprint === fingerprint) ?? (stored.some(Boolean) ? keyReused(key) : null)
  );
}
