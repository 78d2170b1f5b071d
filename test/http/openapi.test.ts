import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { document, operations } from '../support/contract.js';
import { startProxy } from '../support/proxy.js';
import { useService } from '../support/service.js';

const { api, url } = await useService();
const node = (args, options) => promisify(execFile)(process.execPath, args, options);

test('the committed document is the served one (else run `npm run openapi`)', async () => {
  expect(await api.read('/docs/json')).toEqual(document);
  await api.get('/').expect(302).expect('Location', './docs');
});

test("the example client's types are generated from it (else run `npm run openapi`)", async () => {
  const { stdout } = await node([
    'node_modules/openapi-typescript/bin/cli.js',
    'openapi/openapi.json',
    '--default-non-nullable=false',
  ]);
  expect(stdout.trim()).toBe(readFileSync('examples/api.d.ts', 'utf8').trim());
});

test.each(operations)('$method $path has a summary, and examples that work unedited', async (operation) => {
  const { method, path, summary, parameters = [], requestBody } = operation;
  expect(summary).toBeTruthy();
  const query = Object.fromEntries(
    parameters
      .filter((each) => each.in === 'query' && (each.required || each.example))
      .map(({ name, example }) => [name, example]),
  );
  const bodies = Object.entries(requestBody?.content ?? {}).flatMap(([type, { example, examples }]) =>
    (examples ? Object.values(examples).map(({ value }) => value) : [example]).map((body) => ({
      type,
      body,
    })),
  );

  for (const { type, body } of requestBody ? bodies : [{}]) {
    const session = await api.open();
    if (/result|optimum/.test(path)) await api.stream(session, [1]);
    const request = api[method](path.replace('/v1/sessions/{id}', session)).query(query);
    const response = await (type ? request.type(type).send(body) : request);
    expect(response.ok, response.text).toBe(true);
  }
});

test('the example dispatches a stream and keeps the promise, though replies get lost', async () => {
  let posts = 0;
  const proxy = await startProxy(url, { dropReply: () => ++posts % 3 === 1 });
  const { stdout } = await node(['--import=tsx', 'examples/dispatch.ts', '3', '9', '2', '5', '4'], {
    env: { ...process.env, LASTCALL_URL: proxy },
  });
  const [session] = (await api.read('/v1/sessions?limit=1')).sessions;
  const jobs = await api.jobsOf(`/v1/sessions/${session.id}`);
  expect(jobs.map(({ size }) => size)).toEqual([3, 2, 5, 4, 9]);
  expect(session.result.promiseKept).toBe(true);
  expect(posts).toBeGreaterThan(6);
  for (const { size, machine } of jobs) expect(stdout).toContain(`run ${size} on ${machine}`);
});
