// Fuzzes every route with malformed ids, queries and bodies. The service may refuse them, but must never answer 5xx.
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { operations } from '../support/contract.js';
import { useService } from '../support/service.js';

const { api, url } = await useService({ SOLVER_TIME_LIMIT_MS: '20' });

const oddText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom(
    '',
    '\0',
    '1e999999999',
    'Infinity',
    '-1',
    '0',
    '1.5',
    '9999999',
    'true',
    '[]',
    '[null,null]',
    'max-min',
    'constructor',
  ),
);
const oddValue = fc.oneof(
  oddText,
  fc.jsonValue({ maxDepth: 2 }),
  fc.double(),
  fc.constantFrom('\ud800', [1, null], [{}, {}]),
);
const csv = fc
  .array(
    fc.constantFrom(
      'size',
      'name',
      'last',
      'sep=',
      ',',
      ';',
      '\t',
      '"',
      '\n',
      '\r',
      '\0',
      '1',
      '.',
      'e',
      '-',
      ' ',
      'é',
      '😀',
    ),
    { maxLength: 30 },
  )
  .map((pieces) => pieces.join(''));

/**
 * Generates [content type, body]. Most bodies are the route's own example with one field changed, because random
 * bytes rarely get past the parser.
 */
function anyBody({ requestBody }) {
  const media = requestBody?.content['application/json'];
  const example = media?.example ?? Object.values(media?.examples ?? {})[0]?.value ?? {};
  const field = fc.constantFrom('other', ...Object.keys(media?.schema.properties ?? {}));
  const mutated = fc
    .tuple(field, oddValue)
    .map(([key, value]) => JSON.stringify({ ...example, [key]: value }));
  const type = fc.constantFrom(
    'application/json',
    'application/x-ndjson',
    'text/csv',
    'text/plain',
    'application/xml',
    'text/csv; charset=utf-16',
    'text/csv; charset=constructor',
    'x',
  );
  return fc.oneof(
    { weight: 4, arbitrary: fc.tuple(fc.constant('application/json'), mutated) },
    {
      weight: 2,
      arbitrary: fc.tuple(
        type,
        fc.oneof(
          csv,
          csv.map((rest) => `size${rest}`),
        ),
      ),
    },
    {
      weight: 1,
      arbitrary: fc.tuple(
        type,
        fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      ),
    },
  );
}

test.each(operations)('$method $path never answers 5xx to a malformed request', async (operation) => {
  const { method, path, parameters = [] } = operation;
  const names = parameters.filter((each) => each.in === 'query').map(({ name }) => name);
  const query = fc.oneof(
    fc.constant({}),
    fc.dictionary(fc.constantFrom('other', ...names), oddText, { maxKeys: 2 }),
  );
  const id = fc.option(fc.string({ unit: 'binary', minLength: 3 }), { freq: 2 });

  await fc.assert(
    fc.asyncProperty(id, query, anyBody(operation), async (badId, fields, [type, body]) => {
      const session =
        badId === null && path.includes('{id}')
          ? await api.open()
          : `/v1/sessions/${encodeURIComponent(badId)}`;
      const request = api[method](path.replace('/v1/sessions/{id}', () => session)).query(
        new URLSearchParams(fields).toString(),
      );
      const response = await (method === 'get'
        ? request
        : request
            .set('Content-Type', type)
            .serialize((raw) => raw)
            .send(body));
      expect(response.status).toBeLessThan(500);
    }),
    { numRuns: method === 'post' ? 150 : 30 },
  );
});

test.each([
  ['nonsense\r\n\r\n', 400],
  ['GET /v1/sessions/%zz HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n', 400],
  [`GET / HTTP/1.1\r\nHost: x\r\nX: ${'x'.repeat(20_000)}\r\n\r\n`, 431],
  [
    `POST /v1/simulations HTTP/1.1\r\nHost: x\r\nContent-Type: text/csv\r\nContent-Length: ${32 * 2 ** 20 + 1}\r\n\r\n`,
    413,
  ],
])('broken HTTP %# gets a problem document', async (request, status) => {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write(request);
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  expect(head).toMatch(/content-type: application\/problem\+json/i);
  expect(JSON.parse(body).status).toBe(status);
});
