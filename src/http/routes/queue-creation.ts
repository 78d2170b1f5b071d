// The route that creates a queue from a list of jobs, or returns the existing queue of the same suite and build.
import { Type } from 'typebox';
import { Refusal } from '../../refusal.js';
import { readMachines } from '../../scheduling/setup.js';
import { FOR_RUNNERS } from '../guards/auth.js';
import { markCreated } from '../idempotency.js';
import { Strict } from '../schemas/builders.js';
import { IdempotencyHeader } from '../schemas/fields.js';
import { hintFields, QueueBody } from '../schemas/job-lists.js';
import { QUEUE_DEFAULTS, queueSettingFields } from '../schemas/queue-requests.js';
import { queueFields } from '../schemas/queues.js';
import { IgnoredColumns, Notes } from '../schemas/replies.js';
import {
  described,
  locationHeader,
  problems,
  replayedHeader,
  WITH_BODY,
  WITH_DATABASE,
  WITH_LIST,
} from '../schemas/responses.js';
import { listSetupQueryFields } from '../schemas/setup-query.js';
import { reserveForRequest, whileConnected } from '../sending.js';
import { LIST_ROUTE, readWithSettings } from '../uploads/uploads.js';
import { queueView } from '../views/queues.js';
import type { Routes } from './routes.js';

const PostedQueue = Type.Object({ ...queueFields, notes: Notes, ignoredColumns: IgnoredColumns });
// A queue always minimises the time at which its last job ends, so it takes no objective.
const { objective: _, ...machineQueryFields } = listSetupQueryFields;

export const queueCreationRoutes: Routes = (app, { services: { queueCreation, threads } }, done) => {
  app.post('/queues', {
    ...LIST_ROUTE,
    config: { ...LIST_ROUTE.config, ...FOR_RUNNERS },
    schema: {
      operationId: 'createQueue',
      summary: 'Create a queue, or find the one of this build',
      description:
        'Takes any list that a plan does, or names alone. Each job needs a name. Sizes are estimates in any one unit, and may be missing. The other fields go in the query, or beside `jobs` in JSON.',
      tags: ['Queues'],
      querystring: Strict({ ...machineQueryFields, ...queueSettingFields, ...hintFields }),
      headers: IdempotencyHeader,
      body: QueueBody,
      response: {
        200: described(
          PostedQueue,
          'The existing queue of this suite and build, which keeps its own sizes and settings',
          locationHeader,
        ),
        201: described(PostedQueue, 'The new queue', { ...locationHeader, ...replayedHeader }),
        ...problems(...WITH_DATABASE, ...WITH_BODY, ...WITH_LIST, 'list_differs', 'idempotency_key_reused'),
      },
    },
    async handler(request, reply) {
      const signal = whileConnected(reply);
      const { settings, names, sizes, unsized, notes, ignoredColumns } = await readWithSettings(
        threads,
        request,
        'queue',
      );
      const {
        suite = null,
        build = null,
        backups,
        leaseSeconds,
        startupSeconds,
        retries,
        maxFailures = null,
      } = { ...QUEUE_DEFAULTS, ...settings };
      if (build !== null && suite === null)
        throw new Refusal(
          'invalid_field',
          'A build is one run of a suite. Give suite too, or leave out build.',
        );
      const machines = readMachines(settings, { minCount: 1 }).list();
      const nameless = names.findIndex((name) => !name);
      if (nameless >= 0)
        throw new Refusal(
          'invalid_field',
          `Job ${nameless + 1} has no name, and workers are given their jobs by name. Name every job.`,
        );

      const { queue, outcome } = await queueCreation.createOrFind(
        {
          definition: {
            owner: request.owner,
            suite,
            build,
            backups,
            leaseSeconds,
            retries,
            maxFailures,
            machines,
          },
          startupSeconds,
          list: { names: names as string[], sizes, unsized },
          idempotencyKey: request.headers['idempotency-key'],
        },
        reserveForRequest(reply),
        signal,
      );
      reply.header('location', `/v1/queues/${queue.id}`);
      if (outcome !== 'found') markCreated(reply, outcome === 'replayed');
      return { ...queueView(queue), notes, ignoredColumns };
    },
  });

  done();
};
