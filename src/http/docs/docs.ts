// Serves the OpenAPI document, which is generated from the routes' schemas, and Swagger UI at /docs.
import swagger from '@fastify/swagger';
import swaggerUi, { type FastifySwaggerUiConfigOptions } from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { VERSION } from '../../package-info.js';
import { COMPONENTS } from '../schemas/builders.js';
import { completeDocument } from './complete-document.js';
import { INTRODUCTION, TAGS } from './introduction.js';
import { clearerResponses, RESPONSE_STYLE, verbatimExamples } from './swagger-plugins.js';
import { rememberCreatedId, substituteLatestIds } from './try-it-out.js';

/** The URL is relative to /docs/json, so that it is right behind any path prefix that a proxy adds. */
const SERVER = { url: '..', description: 'This service' };

export async function serveDocs(app: FastifyInstance): Promise<void> {
  for (const schema of COMPONENTS) app.addSchema(schema);
  await app.register(swagger, {
    stripBasePath: false,
    transformObject: (generated) =>
      completeDocument('openapiObject' in generated ? generated.openapiObject : {}),
    refResolver: { buildLocalReference: ({ $id }) => $id as string },
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Lastcall',
        version: VERSION,
        description: INTRODUCTION,
        license: { name: 'MIT', identifier: 'MIT' },
      },
      servers: [SERVER],
      components: {
        securitySchemes: {
          apiKey: {
            type: 'http',
            scheme: 'bearer',
            description: 'A secret from API_KEYS, RUNNER_KEYS or READ_KEYS.',
          },
        },
      },
      security: [{ apiKey: [] }, {}],
      tags: TAGS,
    },
  });
  // These are typed as `object`, because the plugin's types lack the arguments that Swagger UI passes to
  // interceptors.
  const interceptors: object = {
    requestInterceptor: substituteLatestIds,
    responseInterceptor: rememberCreatedId,
  };
  const uiConfig: FastifySwaggerUiConfigOptions = {
    layout: 'BaseLayout',
    docExpansion: 'list',
    plugins: [clearerResponses, verbatimExamples],
    ...interceptors,
  };
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    indexPrefix: '.',
    theme: { title: 'Lastcall', css: [{ filename: 'responses.css', content: RESPONSE_STYLE }] },
    uiConfig,
  });
  // The same document at the conventional path. This route is one level above /docs/json, so its relative URL
  // differs.
  app.get('/openapi.json', { schema: { hide: true } }, () => ({
    ...app.swagger(),
    servers: [{ ...SERVER, url: '.' }],
  }));
  // The introduction links to ./ui, which leads here when Swagger UI is opened as /docs/ with a trailing slash.
  app.get('/docs/ui', { schema: { hide: true } }, (_request, reply) => reply.redirect('../ui'));
  app.get('/', { schema: { hide: true } }, (_request, reply) => reply.redirect('./docs'));
}
