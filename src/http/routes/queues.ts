// The routes that list, read and delete queues, and list their jobs. queue-creation.ts has the route that creates one.
import { Type } from 'typebox';
import { indexOfMachine } from '../../scheduling/setup.js';
import { roundOf } from '../../services/queues/queues.js';
import { FOR_RUNNERS } from '../guards/auth.js';
import { queueRef, UUID } from '../guards/path-ids.js';
import { sendExport, sendPage, wantsCsv } from '../paging.js';
import { boolean, Strict } from '../schemas/builders.js';
import { Cursor, DEFAULT_PAGE_SIZE, MachineName, PageSize, Search } from '../schemas/fields.js';
import { QueuePath, roundField, queueSettingFields } from '../schemas/queue-requests.js';
import { JobState, Queue, QueueJob, QueueStatus } from '../schemas/queues.js';
import {
  described,
  pageOf,
  pageOrCsv,
  problems,
  WITH_BODY,
  WITH_DATABASE,
  WITH_QUEUE,
} from '../schemas/responses.js';
import { queueJobsCsv, queueJobView, queueView } from '../views/queues.js';
import type { Routes } from './routes.js';

export const queueRoutes: Routes = (app, { services: { queues } }, done) => {
  const tags = ['Queues'];

  app.get('/queues', {
    schema: {
      operationId: 'listQueues',
      summary: 'List queues, newest first',
      tags,
      querystring: Strict({
        state: Type.Optional(Type.With(QueueStatus, { description: 'Only the queues in this state.' })),
        suite: Type.With(queueSettingFields.suite, { description: "Only this suite's queues." }),
        build: Type.With(queueSettingFields.build, {
          description: 'Only the queues whose build starts with this text.',
        }),
        search: Search('queues whose suite or build'),
        passed: Type.Optional(boolean('Only the finished queues that have passed, or those that have not.')),
        limit: Type.Optional(PageSize),
        cursor: Type.Optional(Cursor(UUID.source)),
      }),
      response: {
        200: described(pageOf('queues', Queue), 'One page'),
        ...problems(...WITH_DATABASE),
      },
    },
    handler: async ({ query: { cursor, limit = DEFAULT_PAGE_SIZE, ...filter }, owner }, reply) =>
      sendPage(reply, {
        field: 'queues',
        limit,
        parts: queues.list({ ...filter, owner, olderThan: cursor }, limit + 1),
        view: queueView,
        cursorAfter: ({ id }) => id,
      }),
  });

  app.get('/queues/:id', {
    config: FOR_RUNNERS,
    schema: {
      operationId: 'getQueue',
      summary: 'Read a queue',
      tags,
      params: QueuePath,
      response: { 200: described(Queue, 'The queue'), ...problems(...WITH_QUEUE) },
    },
    handler: async (request) => queueView(await queues.get(queueRef(request))),
  });

  app.delete('/queues/:id', {
    schema: {
      operationId: 'deleteQueue',
      summary: 'Delete a queue, so that its build can start afresh',
      description: 'Its workers get 404 from then on. Its suite keeps the timings that it has learnt.',
      tags,
      params: QueuePath,
      response: { 204: described(Type.Null(), 'Deleted'), ...problems(...WITH_QUEUE, ...WITH_BODY) },
    },
    async handler(request, reply) {
      await queues.delete(queueRef(request));
      return reply.code(204).send(null);
    },
  });

  app.get('/queues/:id/jobs', {
    config: FOR_RUNNERS,
    schema: {
      operationId: 'listQueueJobs',
      summary: 'List the jobs with their states, or export them as CSV',
      description: 'With `Accept: text/csv` it streams all jobs, whatever the `limit` and `cursor`.',
      tags,
      params: QueuePath,
      querystring: Strict({
        round: Type.With(roundField.round, {
          description: 'Show the jobs as they stood at the end of this round. The default is the latest.',
        }),
        state: Type.Optional(Type.With(JobState, { description: 'Only the jobs in this state.' })),
        machine: Type.Optional(Type.With(MachineName, { description: "Only this machine's jobs." })),
        flaky: Type.Optional(boolean('Only the jobs that are flaky, or those that are not.')),
        search: Search('jobs whose name or message'),
        limit: Type.Optional(PageSize),
        cursor: Type.Optional(Cursor('^\\d{1,7}$')),
      }),
      response: { 200: pageOrCsv(QueueJob), ...problems(...WITH_QUEUE) },
    },
    async handler(request, reply) {
      const queue = await queues.get(queueRef(request));
      const { state, flaky, search, cursor = 0, limit = DEFAULT_PAGE_SIZE, machine: name } = request.query;
      const round = roundOf(queue, request.query.round);
      const machine =
        name === undefined
          ? undefined
          : indexOfMachine(
              queue.machines.map((each) => each.name),
              name,
            );
      const filter = { round, state, machine, flaky, search };
      if (wantsCsv(reply)) {
        return sendExport(
          reply,
          queue.id,
          queueJobsCsv(queues.jobs(queue, { ...filter, from: 0 }, Infinity)),
        );
      }
      return sendPage(reply, {
        field: 'jobs',
        limit,
        parts: queues.jobs(queue, { ...filter, from: Number(cursor) }, limit + 1),
        view: queueJobView,
        cursorAfter: ({ job }) => String(job + 1),
      });
    },
  });

  done();
};
