import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import helmet from 'helmet';
import type { Config } from '../config.js';
import { LIMITS } from '../limits.js';
import { parseJson } from '../lists/json.js';
import { decodeText } from '../lists/text.js';
import type { Refusal } from '../refusal.js';
import type { Services } from '../services/services.js';
import { limitCharts } from './charts.js';
import { serveDocs } from './docs/docs.js';
import { guardAccess } from './guards/auth.js';
import { refuseBodyFieldsInQuery } from './guards/misplaced-fields.js';
import { refuseUnknownRoutes } from './guards/no-route.js';
import { refuseOtherSites } from './guards/other-sites.js';
import { limitPipelining } from './guards/pipelining.js';
import { validatorCompiler } from './guards/validation.js';
import { observeRequests, requestIdOf } from './observe.js';
import { serveStaticFiles } from './static-files.js';
import { refuseConnection, sendProblem } from './problems.js';
import { adversaryRoutes } from './routes/adversary.js';
import { boundsRoutes } from './routes/bounds.js';
import { jobRoutes } from './routes/jobs.js';
import { listRoutes } from './routes/lists.js';
import { operationRoutes } from './routes/operations.js';
import { policyRoutes } from './routes/policies.js';
import { queueResultRoutes } from './routes/queue-results.js';
import { queueRoutes } from './routes/queues.js';
import { resultRoutes } from './routes/results.js';
import { sessionRoutes } from './routes/sessions.js';
import { suiteRoutes } from './routes/suites.js';
import { workerRoutes } from './routes/workers.js';
import { acceptGzip } from './uploads/content-encoding.js';
import { hasBody } from './uploads/json-body.js';
import { meterBodies } from './uploads/metering.js';

const API_ROUTES = [
  sessionRoutes,
  jobRoutes,
  resultRoutes,
  listRoutes,
  queueRoutes,
  queueResultRoutes,
  workerRoutes,
  suiteRoutes,
  policyRoutes,
  boundsRoutes,
  adversaryRoutes,
];

/** Builds the app without listening or touching the database. */
export async function buildApp(
  config: Config,
  services: Services,
  log: FastifyBaseLogger,
): Promise<FastifyInstance> {
  const app = Fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: requestIdOf,
    trustProxy: config.trustedProxies.length > 0 && config.trustedProxies,
    bodyLimit: LIMITS.bodyBytes,
    keepAliveTimeout: 1000 * config.keepAliveSeconds,
    requestTimeout: 120_000,
    connectionTimeout: 180_000,
    // A request that arrives on an open connection during a drain is served, and told not to come back.
    return503OnClosing: false,
    routerOptions: { maxParamLength: 2 ** 14 },
    frameworkErrors: sendProblem,
    clientErrorHandler: refuseConnection,
  });

  app.setErrorHandler(sendProblem);
  app.setValidatorCompiler(validatorCompiler);
  // Response schemas type and document the replies. Serializing through them would hide a wrong field.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  limitPipelining(app);
  acceptOnlyJson(app);
  acceptGzip(app);
  meterBodies(app);
  setSecurityHeaders(app);
  observeRequests(app, services.metrics);
  refuseUnknownRoutes(app);
  limitCharts(app);
  await serveDocs(app);
  serveStaticFiles(app);

  await app.register(
    async (v1) => {
      refuseOtherSites(v1, config);
      refuseBodyFieldsInQuery(v1);
      await guardAccess(v1, config);
      for (const routes of API_ROUTES) await v1.register(routes, { services });
    },
    { prefix: '/v1' },
  );
  await app.register(operationRoutes, { services });
  return app;
}

function acceptOnlyJson(app: FastifyInstance): void {
  // Clients often label a body that they do not send, as on a close or a delete.
  app.addHook('preParsing', (request, _reply, _payload, done) => {
    if (!hasBody(request)) delete request.headers['content-type'];
    done();
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<Buffer>('application/json', { parseAs: 'buffer' }, (_request, bytes, done) => {
    let body: unknown;
    try {
      if (bytes.length > 0) body = parseJson(decodeText(bytes, 'utf-8'));
    } catch (error) {
      return done(error as Refusal);
    }
    done(null, body);
  });
}

function setSecurityHeaders(app: FastifyInstance): void {
  // Upgrading requests would blank Swagger UI on plain HTTP.
  const setHeaders = helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } });
  // They are the same for every request, so helmet is asked once.
  const sample = new ServerResponse(new IncomingMessage(new Socket()));
  setHeaders(sample.req, sample, () => {});
  const headers = { ...sample.getHeaders() };
  app.addHook('onRequest', (_request, reply, done) => {
    reply.headers(headers);
    done();
  });
}
