// The routes that create, list, read and delete sessions. A session is a stream of jobs on a fixed set of machines,
// with a policy that assigns each job as it arrives. Its jobs are posted through jobs.ts.
import { Type } from 'typebox';
import { formatDecimal } from '../../scheduling/decimal.js';
import { pickPolicy } from '../../scheduling/policies/index.js';
import type { SessionWithOptimum } from '../../scheduling/session.js';
import { readMachines } from '../../scheduling/setup.js';
import { sessionRef, UUID } from '../guards/path-ids.js';
import { idempotencyOf, markCreated } from '../idempotency.js';
import { sendPage } from '../paging.js';
import { Nullable, OneOf, Strict } from '../schemas/builders.js';
import {
  Alpha,
  Cursor,
  DEFAULT_PAGE_SIZE,
  IdempotencyHeader,
  MaxRatio,
  Name,
  PageSize,
  Policy,
  POLICY_LIST,
  Search,
  SessionPath,
  setupFields,
  waitField,
  waitOf,
} from '../schemas/fields.js';
import { Session } from '../schemas/replies.js';
import {
  described,
  locationHeader,
  pageOf,
  problems,
  replayedHeader,
  WITH_BODY,
  WITH_DATABASE,
  WITH_SESSION,
} from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import { sessionView } from '../views/sessions.js';
import type { Routes } from './routes.js';

const NewSession = Strict(
  {
    ...setupFields,
    name: Type.Optional(Nullable(Name, 'Your own name for the session.')),
    policy: Type.Optional(
      Type.With(Policy, {
        description:
          'The rule that places the jobs. The default is `alpha` on two machines, and `greedy` on more.',
      }),
    ),
    alpha: Type.Optional(Alpha),
    maxRatio: Type.Optional(MaxRatio),
    strict: Type.Optional(
      Type.Boolean({ default: false, description: 'Refuse a last job that is not the largest.' }),
    ),
  },
  {
    'x-examples': {
      ratio: { summary: "A_α with the paper's α", value: { speedRatio: 1.5 } },
      alpha: {
        summary: 'Max-min, with your own α',
        value: { objective: 'max-min', speedRatio: 2, alpha: 0.3 },
      },
      speeds: { summary: 'Four machines', value: { speeds: [4, 2, 1, 1], policy: 'reserve' } },
      machines: {
        summary: 'Named machines',
        value: {
          name: 'nightly tests',
          policy: 'guarded',
          machines: [
            { name: 'large', speed: 3 },
            { name: 'small', speed: 2 },
          ],
        },
      },
    },
  },
);

/** The followers that one change wakes all get the same session object, so they can share its view too. */
const followerViews = new WeakMap<SessionWithOptimum, Session>();

function followerView(session: SessionWithOptimum): Session {
  if (!followerViews.has(session)) followerViews.set(session, sessionView(session));
  return followerViews.get(session)!;
}

export const sessionRoutes: Routes = (app, { services: { sessions } }, done) => {
  const tags = ['Sessions'];

  app.post('/sessions', {
    schema: {
      operationId: 'createSession',
      summary: 'Create a session',
      description: `Give the machines as exactly one of \`speedRatio\`, \`machines\` and \`speeds\`. The policies are:\n\n${POLICY_LIST}`,
      tags,
      headers: IdempotencyHeader,
      body: NewSession,
      response: {
        201: described(Session, 'The new session', {
          ...locationHeader,
          ...replayedHeader,
        }),
        ...problems(...WITH_DATABASE, ...WITH_BODY, 'idempotency_key_reused'),
      },
    },
    async handler({ body, headers, owner }, reply) {
      const { name = null, strict = false } = body;
      const machines = readMachines(body);
      const policy = pickPolicy(machines.model, body);
      const { setup } = machines;
      const speeds = [...setup.speeds, setup.speedDivisor].map(formatDecimal);
      // Fingerprints are stored, and must match across releases. So `maxRatio` and `alpha` add nothing when they are
      // absent, and `alpha` is wrapped in an object to tell it from `maxRatio`.
      const idempotency = idempotencyOf(headers, () => [
        setup.objective,
        setup.names,
        speeds,
        name,
        policy,
        strict,
        ...(setup.maxRatio === null ? [] : [formatDecimal(setup.maxRatio)]),
        ...(setup.alpha === null ? [] : [{ alpha: formatDecimal(setup.alpha) }]),
      ]);
      const { session, replayed } = await sessions.create(
        { owner, name, policy, strict, machines },
        idempotency,
      );
      markCreated(reply.header('location', `/v1/sessions/${session.id}`), replayed);
      return sessionView({ ...session, optimum: null });
    },
  });

  app.get('/sessions', {
    schema: {
      operationId: 'listSessions',
      summary: 'List sessions, newest first',
      tags,
      querystring: Strict({
        status: Type.Optional(
          OneOf(['open', 'closed'], { description: 'Only the sessions with this status.' }),
        ),
        name: Type.Optional(Type.With(Name, { description: 'Only the sessions with exactly this name.' })),
        search: Search('sessions whose name'),
        limit: Type.Optional(PageSize),
        cursor: Type.Optional(Cursor(UUID.source)),
      }),
      response: {
        200: described(pageOf('sessions', Session), 'One page'),
        ...problems(...WITH_DATABASE),
      },
    },
    handler: async ({ query: { status, name, search, cursor, limit = DEFAULT_PAGE_SIZE }, owner }, reply) =>
      sendPage(reply, {
        field: 'sessions',
        limit,
        parts: sessions.list({ owner, status, name, search, olderThan: cursor }, limit + 1),
        view: sessionView,
        cursorAfter: ({ id }) => id,
      }),
  });

  app.get('/sessions/:id', {
    schema: {
      operationId: 'getSession',
      summary: 'Read a session, or wait for its next change',
      tags,
      params: SessionPath,
      querystring: Type.Object({
        after: Type.Optional(
          Type.Integer({
            description:
              'A `version` that you have seen. The reply is sent as soon as the version is higher, or else after `wait`.',
          }),
        ),
        wait: Type.With(waitField.wait, {
          description: 'With `after`: the most seconds to wait for a change.',
        }),
      }),
      response: {
        200: described(Session, 'The session, with its result once it is closed'),
        ...problems(...WITH_SESSION),
      },
    },
    // Without `after`, any `wait` is ignored, as clients of version 1.2 expect.
    preValidation({ query }, _reply, next) {
      if (query.after === undefined) delete query.wait;
      next();
    },
    async handler(request, reply) {
      const ref = sessionRef(request);
      const { after } = request.query;
      if (after === undefined) return sessionView(await sessions.get(ref));
      return followerView(await sessions.follow(ref, after, waitOf(request.query), whileConnected(reply)));
    },
  });

  app.delete('/sessions/:id', {
    schema: {
      operationId: 'deleteSession',
      summary: 'Delete a session and its jobs',
      tags,
      params: SessionPath,
      response: {
        204: described(Type.Null(), 'Deleted'),
        ...problems(...WITH_SESSION, ...WITH_BODY),
      },
    },
    async handler(request, reply) {
      await sessions.delete(sessionRef(request));
      return reply.code(204).send(null);
    },
  });

  done();
};
