import { expect, test } from 'vitest';
import { operations } from '../support/contract.js';
import { expectProblem, useService } from '../support/service.js';

const { api } = await useService();

const routesWithBodies = operations.filter(
  ({ requestBody }) => Object.keys(requestBody?.content ?? {}).length === 1,
);

test.each(routesWithBodies)(
  '$method $path refuses each field of its body in the query',
  async (operation) => {
    const { method, path, requestBody } = operation;
    const address = path.replace('{seq}', '1').replaceAll(/{\w+}/g, '00000000-0000-7000-8000-000000000000');
    for (const field of Object.keys(requestBody.content['application/json'].schema.properties)) {
      const response = await api[method](`${address}?${field}=1`).send({});
      expectProblem(response, 400, 'invalid_field', `"${field}" belongs in the JSON body`);
    }
  },
);

test('a refused request creates nothing', async () => {
  await api.post('/v1/sessions?policy=greedy').send({ speedRatio: 2 }).expect(400);
  await api.post('/v1/sessions?policy=greedy').send({ speedRatio: 2, policy: 'alpha' }).expect(400);
  expect((await api.read('/v1/sessions')).sessions).toEqual([]);
});

test.each(['trace=1', 'policy=', 'speedRatio=2&policy=greedy'])(
  'the query "%s" is ignored, because no setting is lost by ignoring it',
  async (query) => {
    const { body } = await api
      .post(`/v1/sessions?${query}`)
      .send({ speedRatio: 2, policy: 'greedy' })
      .expect(201);
    expect(body).toMatchObject({ speedRatio: 2, policy: 'greedy' });
  },
);
