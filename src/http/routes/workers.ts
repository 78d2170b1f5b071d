// The routes that a worker uses to take jobs from a queue. It joins, calls `next` for each lease of jobs, sends
// heartbeats while it runs them, and leaves. The files in queue/protocol/ explain the rules.
import { Type } from 'typebox';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { decimalToNumber } from '../../scheduling/decimal.js';
import { readQuantity, SPEED } from '../../scheduling/quantities.js';
import { FOR_RUNNERS } from '../guards/auth.js';
import { queueRef, workerRef } from '../guards/path-ids.js';
import { idempotencyOf, markCreated } from '../idempotency.js';
import { boolean, Id, integer, Strict, string } from '../schemas/builders.js';
import { IdempotencyHeader, waitField, waitOf } from '../schemas/fields.js';
import { Heartbeat, JoinBody, LeaseResults, QueuePath, WorkerPath } from '../schemas/queue-requests.js';
import { Next } from '../schemas/queues.js';
import {
  described,
  locationHeader,
  problems,
  replayedHeader,
  WITH_BODY,
  WITH_QUEUE,
  WITH_WORKER,
} from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import type { Routes } from './routes.js';

const Worker = Type.Object({
  id: Id("The worker's id, for the paths of its other requests."),
  machine: string('The machine that it works as.'),
  round: integer('The round that it joined.'),
});

const WaitQuery = Strict({
  wait: Type.With(waitField.wait, {
    description:
      'The most seconds to wait for an answer. A worker counts as alive while its request is open.',
  }),
});

export const workerRoutes: Routes = (app, { services: { workers } }, done) => {
  const tags = ['Workers'];
  const refusals = problems(...WITH_WORKER);

  app.post('/queues/:id/workers', {
    config: FOR_RUNNERS,
    schema: {
      operationId: 'joinQueue',
      summary: 'Join a queue as one machine',
      description:
        'The new worker replaces any earlier worker of that machine. In a queue with a `build`, joining a finished round for the second time starts a rerun. So that a retry is not taken for either, give each process an `Idempotency-Key` of its own.',
      tags,
      params: QueuePath,
      headers: IdempotencyHeader,
      body: JoinBody,
      response: {
        201: described(Worker, 'The worker', { ...locationHeader, ...replayedHeader }),
        ...problems(...WITH_QUEUE, ...WITH_BODY, 'queue_full', 'idempotency_key_reused'),
      },
    },
    async handler(request, reply) {
      const ref = queueRef(request);
      const {
        machine,
        maxJobs = 1,
        speed: given,
        crossCheck = false,
        resume = false,
        rerunAll = false,
        command = null,
      } = request.body;
      const speed = given === undefined ? undefined : decimalToNumber(readQuantity(given, SPEED, 'speed'));
      // Fingerprints are stored, so fields that release 1.2 lacked add nothing unless they are used.
      const added = crossCheck || resume || command !== null ? [crossCheck, resume, command] : [];
      const idempotency = idempotencyOf(request.headers, () => [
        machine,
        maxJobs,
        speed,
        ...added,
        ...(rerunAll ? ['rerunAll'] : []),
      ]);
      const { worker, replayed } = await workers.join(
        ref,
        { machine, speed, maxJobs, crossCheck, resume, rerunAll, command },
        idempotency,
      );
      markCreated(reply.header('location', `/v1/queues/${ref.id}/workers/${worker.id}`), replayed);
      return { id: worker.id, machine, round: worker.round };
    },
  });

  app.post('/queues/:id/workers/:worker/next', {
    config: FOR_RUNNERS,
    bodyLimit: LIMITS.resultBytes,
    schema: {
      operationId: 'nextLease',
      summary: "Give a lease's results, and get the next lease",
      description:
        'A lease gives each of its jobs at most one result. With `{}`, or results that it has sent before, a worker gets the lease that it holds. After `wait`, ask again.',
      tags,
      params: WorkerPath,
      querystring: WaitQuery,
      body: LeaseResults,
      response: {
        200: described(Next, 'Work, a wait, or the verdict'),
        ...problems(...WITH_WORKER, 'queue_full', 'worker_broken'),
      },
    },
    handler(request, reply) {
      const { lease, results, seconds, lost, reported } = request.body;
      const isIncomplete = lease === undefined ? (results ?? seconds ?? lost) !== undefined : !results;
      if (isIncomplete)
        throw new Refusal('invalid_field', 'Give lease and results together, or send {} to ask for work.');
      const given = lease === undefined ? null : { lease, results: results!, seconds, lost };
      return workers.next(
        workerRef(request),
        { results: given, reported },
        waitOf(request.query),
        whileConnected(reply),
      );
    },
  });

  app.post('/queues/:id/workers/:worker/heartbeat', {
    config: FOR_RUNNERS,
    schema: {
      operationId: 'keepLease',
      summary: 'Keep a lease, and learn when it is no longer needed',
      description:
        'The service answers as soon as `stop` is true, or else when `wait` ends. After a stop, ask for the next lease.',
      tags,
      params: WorkerPath,
      querystring: WaitQuery,
      body: Heartbeat,
      response: {
        200: described(
          Type.Object({
            stop: boolean('True if the lease has ended, so that its jobs need not be finished.'),
          }),
          'Whether to stop',
        ),
        ...refusals,
      },
    },
    handler: (request, reply) =>
      workers.heartbeat(workerRef(request), request.body.lease, waitOf(request.query), whileConnected(reply)),
  });

  app.delete('/queues/:id/workers/:worker', {
    config: FOR_RUNNERS,
    schema: {
      operationId: 'leaveQueue',
      summary: 'Leave a queue',
      description:
        'The jobs of its lease go back into the queue at once, and the lease does not count as lost.',
      tags,
      params: WorkerPath,
      response: { 204: described(Type.Null(), 'It has left'), ...refusals },
    },
    async handler(request, reply) {
      await workers.leave(workerRef(request));
      return reply.code(204).send(null);
    },
  });

  done();
};
