// The routes that close a session and show its result. The result compares the online schedule, which the policy
// built one job at a time, with the optimum: the best schedule for the same jobs when all are known in advance. The
// search for the optimum runs in the background, and `wait` is how many seconds a request waits for it.
import { drawSession } from '../../services/shared/drawing.js';
import { sendChart } from '../charts.js';
import { sessionRef } from '../guards/path-ids.js';
import { compileChecker } from '../guards/validation.js';
import { Strict } from '../schemas/builders.js';
import { ChartQuery, SessionPath, TimeLimit, waitField, waitOf } from '../schemas/fields.js';
import { Result, Session } from '../schemas/replies.js';
import { described, problems, svgResponse, WITH_BODY, WITH_SESSION } from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import { resultView } from '../views/results.js';
import { scheduleView } from '../views/schedule.js';
import { sessionView } from '../views/sessions.js';
import type { Routes } from './routes.js';

/** The close route refuses a body with any field, so that a job sent there by mistake is not silently lost. */
const requireEmpty = compileChecker(Strict({}), 'The body');

export const resultRoutes: Routes = (app, { services }, done) => {
  const { results, jobs } = services;
  const tags = ['Results'];
  const waitingRouteSchema = { tags, params: SessionPath, querystring: Strict(waitField) };

  app.post('/sessions/:id/close', {
    schema: {
      ...waitingRouteSchema,
      operationId: 'closeSession',
      summary: 'End a stream that has no last job',
      description: 'The result then says `promiseKept: false`. Repeating this is harmless.',
      response: { 200: described(Session, 'The closed session'), ...problems(...WITH_SESSION, ...WITH_BODY) },
    },
    async handler(request, reply) {
      requireEmpty(request.body ?? {});
      return sessionView(
        await results.close(sessionRef(request), waitOf(request.query), whileConnected(reply)),
      );
    },
  });

  app.get('/sessions/:id/result', {
    schema: {
      ...waitingRouteSchema,
      operationId: 'getResult',
      summary: 'Read the result of a closed session',
      response: { 200: described(Result, 'The result'), ...problems(...WITH_SESSION, 'session_open') },
    },
    handler: async (request, reply) =>
      resultView(await results.get(sessionRef(request), waitOf(request.query), whileConnected(reply))),
  });

  app.post('/sessions/:id/optimum', {
    schema: {
      ...waitingRouteSchema,
      operationId: 'searchOn',
      summary: 'Search further for a bounded optimum',
      description:
        'The result never gets worse. If `wait` ends first, it says `searching: true` and the search goes on.',
      body: Strict({ timeLimitMs: TimeLimit }, { examples: [{ timeLimitMs: 4000 }] }),
      response: {
        200: described(Result, 'The result'),
        ...problems(...WITH_SESSION, ...WITH_BODY, 'session_open'),
      },
    },
    async handler(request, reply) {
      const ref = sessionRef(request);
      const wait = waitOf(request.query);
      return resultView(await results.searchOn(ref, request.body.timeLimitMs, wait, whileConnected(reply)));
    },
  });

  app.get('/sessions/:id/schedule.svg', {
    schema: {
      operationId: 'drawSchedule',
      summary: 'Draw the online schedule above the optimal one',
      tags,
      params: SessionPath,
      querystring: ChartQuery,
      response: { 200: svgResponse('A Gantt chart'), ...problems(...WITH_SESSION) },
    },
    handler(request, reply) {
      const ref = sessionRef(request);
      return sendChart(reply, async (reserve, signal) => {
        const schedule = scheduleView(await jobs.schedules(ref, reserve, signal));
        return drawSession(services, ref.id, { ...schedule, width: request.query.width }, signal);
      });
    },
  });

  done();
};
