import type { FastifyPluginCallbackTypebox } from '@fastify/type-provider-typebox';
import type { FastifyReply } from 'fastify';
import type { SessionRef } from '../../db/queries/sessions.js';
import type { Idempotency } from '../../db/rows.js';
import { sessionNotFound } from '../../sessions/refusals.js';
import type { Services } from '../../sessions/services.js';
import { fingerprint } from '../../fingerprint.js';

export type Routes = FastifyPluginCallbackTypebox<{ services: Services }>;

export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

export function sessionRef({ params, owner }: { params: { id: string }; owner: string }): SessionRef {
  const id = params.id.toLowerCase();
  if (!UUID.test(id)) throw sessionNotFound(params.id);
  return { id, owner };
}

/** `meaning` is whatever must be equal for a request to count as the same one. */
export function idempotencyOf(
  headers: { 'idempotency-key'?: string },
  meaning: () => unknown[],
): Idempotency | null {
  const key = headers['idempotency-key'];
  return key === undefined ? null : { key, fingerprint: fingerprint(...meaning()) };
}

export function markCreated(reply: FastifyReply, replayed: boolean): void {
  reply.code(201);
  if (replayed) reply.header('idempotent-replayed', 'true');
}

/** Aborts when the client goes away, so that no thread works for nobody. */
export function whileConnected(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  reply.raw.once('close', () => controller.abort());
  return controller.signal;
}

export function sendSvg(reply: FastifyReply, svg: string): FastifyReply {
  return reply.type('image/svg+xml; charset=utf-8').send(svg);
}
