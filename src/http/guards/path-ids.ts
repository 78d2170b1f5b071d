// Turns the id in a request's path into a reference: the id together with the caller's owner, which is how the
// services look things up. Postgres raises an error on a malformed UUID, so such an id gets its 404 here, before any
// query.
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
