// Assembles the HTTP service on Fastify. A request to the API goes through these steps:
//
// 1. guards/ refuses it if it has no route, comes from another site's page, is over the rate limit or lacks the right key.
// 2. uploads/ reads its body, within a memory budget that all requests share.
// 3. guards/validation.ts checks it against the route's schemas, which also make up the OpenAPI document (docs/).
// 4. A handler in routes/ calls a service (src/services), and a function in views/ turns the result into the reply.
//
// Any step may throw a Refusal, which is an expected error with a stable code. problems.ts turns it into the reply.
// To follow a job from its POST to its machine, start in routes/jobs.ts.
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import type { Config } from '../config.js';
import { LIMITS } from '../limits.js';
import type { Services } from '../services/services.js';
import { limitCharts } from './charts.js';
import { serveDocs } from './docs/docs.js';
import { guardAccess } from './guards/auth.js';
import { allowNamedOrigins } from './guards/cors.js';
import { refuseBodyFieldsInQuery } from './guards/misplaced-fields.js';
import { refuseUnknownRoutes } from './guards/no-route.js';
import { refuseOtherSites } from './guards/other-sites.js';
import { limitPipelining } from './guards/pipelining.js';
import { setSecurityHeaders } from './guards/security-headers.js';
import { validatorCompiler } from './guards/validation.js';
import { observeRequests, requestIdOf } from './observe.js';
import { refuseConnection, sendProblem } from './problems.js';
import { adversaryRoutes } from './routes/adversary.js';
import { boundsRoutes } from './routes/bounds.js';
import { correctionRoutes } from './routes/corrections.js';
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
import { serveStaticFiles } from './static-files.js';
import { acceptGzip } from './uploads/content-encoding.js';
import { acceptOnlyJson } from './uploads/json-body.js';
import { meterBodies } from './uploads/metering.js';

/** How long a whole request may take to arrive. Raising it lets a slow client hold its memory for longer. */
const REQUEST_TIMEOUT_MS = 120_000;

/** How long a connection may be silent during a request. Raising it keeps dead connections open for longer. */
const CONNECTION_TIMEOUT_MS = 180_000;

const API_ROUTES = [
  sessionRoutes,
  jobRoutes,
  correctionRoutes,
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

/** Builds the app. This neither listens on a port nor touches the database. */
export async function buildApp(
  config: Config,
  services: Services,
  log: FastifyBaseLogger,
): Promise<FastifyInstance> {
  const app = createFastify(config, log);

  app.decorate('heap', services.heap);
  app.setErrorHandler(sendProblem);
  app.setValidatorCompiler(validatorCompiler);
  // Response schemas only type and document the replies. Fastify's own serializer would also drop or coerce any
  // field that disagrees with its schema, which would hide the mistake from the tests.
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));

  // Reading the request. The order matters: a body is decompressed first, so that its full size is metered.
  limitPipelining(app);
  acceptOnlyJson(app);
  acceptGzip(app);
  meterBodies(app);

  // For every request, including one that matches no route.
  setSecurityHeaders(app);
  observeRequests(app, services.metrics);
  await allowNamedOrigins(app, config);
  refuseUnknownRoutes(app);

  limitCharts(app);

  // Swagger UI and the web page. The OpenAPI document lists only the routes that are registered after `serveDocs`.
  await serveDocs(app);
  serveStaticFiles(app);

  // The API. The guards that are added to this scope apply only under /v1.
  await app.register(
    async (v1) => {
      refuseOtherSites(v1, config);
      refuseBodyFieldsInQuery(v1);
      await guardAccess(v1, config);
      for (const routes of API_ROUTES) await v1.register(routes, { services });
    },
    { prefix: '/v1' },
  );

  // Health checks and metrics, which need no API key.
  await app.register(operationRoutes, { services });
  return app;
}

function createFastify(config: Config, log: FastifyBaseLogger): FastifyInstance {
  return Fastify({
    loggerInstance: log,
    // `observeRequests` logs one line per request, in place of Fastify's two.
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: requestIdOf,
    trustProxy: config.trustedProxies.length > 0 ? config.trustedProxies : false,
    bodyLimit: LIMITS.bodyBytes,
    keepAliveTimeout: 1000 * config.keepAliveSeconds,
    requestTimeout: REQUEST_TIMEOUT_MS,
    connectionTimeout: CONNECTION_TIMEOUT_MS,
    // During shutdown, a request on an open connection is still served, and its reply says "Connection: close".
    return503OnClosing: false,
    // Fastify's default of 100 characters is too short for the name of a suite.
    routerOptions: { maxParamLength: 2 ** 14 },
    // Errors from before routing, such as a bad URL or invalid HTTP, are also answered with problem documents.
    frameworkErrors: sendProblem,
    clientErrorHandler: refuseConnection,
  });
}
