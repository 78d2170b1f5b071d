// The routes for operators: liveness, readiness and metrics. They are outside /v1 and need no API key.
import { Type } from 'typebox';
import { described, problems, textResponse } from '../schemas/responses.js';
import type { Routes } from './routes.js';

const Status = Type.Object({ status: Type.Literal('ok', { description: 'Always `ok`.' }) });
const OK = { status: 'ok' } as const;

export const operationRoutes: Routes = (app, { services: { db, metrics, results, sessions } }, done) => {
  const publicRouteSchema = { tags: ['Operations'], security: [] };

  app.get('/healthz', {
    schema: {
      ...publicRouteSchema,
      operationId: 'checkHealth',
      summary: 'Whether the process is running',
      response: { 200: described(Status, 'The process is running') },
    },
    handler: () => OK,
  });

  app.get('/readyz', {
    schema: {
      ...publicRouteSchema,
      operationId: 'checkReadiness',
      summary: 'Whether the database answers and takes writes',
      response: { 200: described(Status, 'The database is ready'), ...problems('database_unavailable') },
    },
    async handler() {
      await db.requireReady();
      return OK;
    },
  });

  app.get('/metrics', {
    schema: {
      ...publicRouteSchema,
      operationId: 'getMetrics',
      summary: 'Metrics for Prometheus',
      response: { 200: textResponse('text/plain', 'The text exposition format') },
    },
    async handler(_request, reply) {
      // These gauges are read from the database. If that fails they are NaN, and the other metrics are still served.
      metrics.pendingResults.set(await results.countUnfinished().catch(() => NaN));
      metrics.openSessions.set(await sessions.countOpen().catch(() => NaN));
      return reply.type(metrics.registry.contentType).send(await metrics.registry.metrics());
    },
  });

  done();
};
