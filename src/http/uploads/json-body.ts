// Reads the body of an ordinary route, which must be JSON. Fastify's own parsers are replaced by that of
// lists/json.ts, which limits the depth of nesting and reports a syntax error as a Refusal. Routes that take a job
// list in many formats have their own parsers, in uploads.ts.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { parseJson } from '../../lists/json.js';
import { decodeText } from '../../lists/text.js';
import type { Refusal } from '../../refusal.js';

/** Whether the request has a body to read. Fastify never reads the body of a GET or a HEAD. */
export function hasBody({ method, headers }: FastifyRequest): boolean {
  if (method === 'GET' || method === 'HEAD') return false;
  return !!headers['transfer-encoding'] || (headers['content-length'] ?? '0') !== '0';
}

export function acceptOnlyJson(app: FastifyInstance): void {
  // Clients often send a Content-Type with no body, as on a close or a delete. The header is dropped, so that such a
  // request is not refused for its type.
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
