// An id that is no UUID names nothing, and must not reach Postgres.
import type { QueueRef } from '../../db/queries/queues/queues.js';
import type { Refusal } from '../../refusal.js';
import type { SessionRef } from '../../scheduling/session.js';
import { queueNotFound } from '../../services/queues/refusals.js';
import type { WorkerRef } from '../../services/queues/workers.js';
import { sessionNotFound } from '../../services/sessions/refusals.js';

export const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

interface RequestWithId<Params = object> {
  params: { id: string } & Params;
  owner: string;
}

function refOf(
  { params, owner }: RequestWithId,
  notFound: (id: string) => Refusal,
): { id: string; owner: string } {
  const id = params.id.toLowerCase();
  if (!UUID.test(id)) throw notFound(params.id);
  return { id, owner };
}

export const sessionRef = (request: RequestWithId): SessionRef => refOf(request, sessionNotFound);

export const queueRef = (request: RequestWithId): QueueRef => refOf(request, queueNotFound);

export function workerRef(request: RequestWithId<{ worker: string }>): WorkerRef {
  return { ...queueRef(request), workerId: request.params.worker.toLowerCase() };
}
