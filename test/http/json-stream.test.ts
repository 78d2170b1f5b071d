import fc from 'fast-check';
import Fastify from 'fastify';
import { expect, onTestFinished, test } from 'vitest';
import { HeapBudget } from '../../src/heap.js';
import { lazyList, streamJson } from '../../src/http/json-stream.js';

test('a streamed reply has the same text as JSON.stringify gives, whatever the size of its chunks', async () => {
  let send;
  const app = Fastify()
    .decorate('heap', new HeapBudget())
    .get('/', (_request, reply) => send(reply));
  onTestFinished(() => app.close());
  const lengths = fc.constantFrom(0, 1, 500, 501, 1200);
  await fc.assert(
    fc.asyncProperty(
      fc.jsonValue(),
      lengths,
      fc.integer({ min: 1, max: 5000 }),
      async (value, length, chunkLength) => {
        const items = Array.from({ length }, (_, seq) => ({ seq, name: 'é"' }));
        const body = {
          absent: undefined,
          value,
          nested: [lazyList(length, (i) => items[i])],
          late: () => null,
        };
        send = (reply) => streamJson(reply, body, chunkLength);
        expect((await app.inject('/')).body).toBe(JSON.stringify({ value, nested: [items], late: null }));
      },
    ),
    { numRuns: 40 },
  );
});
