// The routes of suites. A suite remembers how long its jobs took, so that its next queue starts with good estimates.
import { Type } from 'typebox';
import { sendPage } from '../paging.js';
import { Strict } from '../schemas/builders.js';
import { Cursor, DEFAULT_PAGE_SIZE, PageSize } from '../schemas/fields.js';
import { SuitePath } from '../schemas/queue-requests.js';
import { Suite } from '../schemas/queues.js';
import { described, pageOf, problems, WITH_BODY, WITH_DATABASE } from '../schemas/responses.js';
import { JSON_TYPE, reserveForRequest, whileConnected } from '../sending.js';
import type { Routes } from './routes.js';

/** The reply is documented as an object but typed as a string, because a thread has already serialised it. */
const Timings = Type.Unsafe<string>({
  type: 'object',
  additionalProperties: Type.Number(),
  description: "A map from each job's name to its seconds.",
});

export const suiteRoutes: Routes = (app, { services: { suites } }, done) => {
  const tags = ['Suites'];

  app.get('/suites', {
    schema: {
      operationId: 'listSuites',
      summary: 'List suites by name',
      tags,
      querystring: Strict({
        limit: Type.Optional(PageSize),
        cursor: Type.Optional(Cursor('^[\\w-]+$')),
      }),
      response: {
        200: described(pageOf('suites', Suite), 'One page'),
        ...problems(...WITH_DATABASE),
      },
    },
    handler: async ({ query: { cursor, limit = DEFAULT_PAGE_SIZE }, owner }, reply) =>
      sendPage(reply, {
        field: 'suites',
        limit,
        parts: suites.list(owner, cursor && nameIn(cursor), limit + 1),
        view: ({ name, jobCount, rounds, updatedAt }) => ({ name, jobCount, rounds, updatedAt }),
        cursorAfter: ({ name }) => Buffer.from(name).toString('base64url'),
      }),
  });

  app.get('/suites/:suite/timings', {
    schema: {
      operationId: 'getTimings',
      summary: "Read a suite's timings, as `lastcall split` takes them",
      tags,
      params: SuitePath,
      response: {
        200: {
          description: "An estimate of each job's seconds on a machine of speed 1",
          content: { 'application/json': { schema: Timings } },
        },
        ...problems(...WITH_DATABASE, 'suite_not_found'),
      },
    },
    handler: async ({ owner, params }, reply) =>
      reply
        .type(JSON_TYPE)
        .send(
          await suites.timings(
            { owner, name: params.suite },
            reserveForRequest(reply),
            whileConnected(reply),
          ),
        ),
  });

  app.delete('/suites/:suite', {
    schema: {
      operationId: 'forgetSuite',
      summary: 'Forget a suite',
      description: 'Its queues stay.',
      tags,
      params: SuitePath,
      response: {
        204: described(Type.Null(), 'Forgotten'),
        ...problems(...WITH_DATABASE, ...WITH_BODY, 'suite_not_found'),
      },
    },
    async handler({ owner, params }, reply) {
      await suites.forget({ owner, name: params.suite });
      return reply.code(204).send(null);
    },
  });

  done();
};

/** Decodes a cursor into a suite's name. A forged cursor may contain a NUL, which Postgres would refuse. */
function nameIn(cursor: string): string {
  return Buffer.from(cursor, 'base64url').toString().replaceAll('\0', '');
}
