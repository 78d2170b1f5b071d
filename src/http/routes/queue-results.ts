// The routes that show how a round of a queue went: its result beside the optimum, and its Gantt chart.
import { drawQueue } from '../../services/queues/drawing.js';
import { roundOf } from '../../services/queues/queues.js';
import { sendChart } from '../charts.js';
import { FOR_RUNNERS } from '../guards/auth.js';
import { queueRef } from '../guards/path-ids.js';
import { Strict } from '../schemas/builders.js';
import { ChartQuery, waitField, waitOf } from '../schemas/fields.js';
import { QueuePath, roundField } from '../schemas/queue-requests.js';
import { QueueResult } from '../schemas/queues.js';
import { described, problems, svgResponse, WITH_QUEUE } from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import { queueResultView } from '../views/queues.js';
import { roundHeadingView } from '../views/round-heading.js';
import type { Routes } from './routes.js';

export const queueResultRoutes: Routes = (app, { services }, done) => {
  const { queues, rounds } = services;
  const tags = ['Rounds'];

  app.get('/queues/:id/result', {
    config: FOR_RUNNERS,
    schema: {
      operationId: 'getQueueResult',
      summary: 'Read a finished round beside its optimum',
      description:
        'The optimum is for the measured sizes and speeds, on the machines that joined, with leases at no cost. Both `optimum` and `fixedPlan` are therefore estimates.',
      tags,
      params: QueuePath,
      querystring: Strict({ ...roundField, ...waitField }),
      response: { 200: described(QueueResult, 'The result'), ...problems(...WITH_QUEUE, 'queue_running') },
    },
    async handler(request, reply) {
      const queue = await queues.get(queueRef(request));
      const round = roundOf(queue, request.query.round);
      return queueResultView(await rounds.get(queue, round, waitOf(request.query), whileConnected(reply)));
    },
  });

  app.get('/queues/:id/schedule.svg', {
    config: FOR_RUNNERS,
    schema: {
      operationId: 'drawQueue',
      summary: 'Draw what ran where and when in a round, also while it runs',
      tags,
      params: QueuePath,
      querystring: Strict({ ...ChartQuery.properties, ...roundField }),
      response: { 200: svgResponse('A Gantt chart'), ...problems(...WITH_QUEUE) },
    },
    handler(request, reply) {
      const ref = queueRef(request);
      return sendChart(reply, async (reserve, signal) => {
        const queue = await queues.get(ref);
        const round = roundOf(queue, request.query.round);
        const isRunning = round === queue.round && !queue.finishedAt;
        const finished = isRunning ? null : await rounds.get(queue, round, 0, signal);
        const heading = {
          ...roundHeadingView(queue, finished),
          width: request.query.width,
        };
        return drawQueue(services, { id: queue.id, round }, heading, reserve, signal);
      });
    },
  });

  done();
};
