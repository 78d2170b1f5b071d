import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { document, operations } from '../support/contract.js';
import { startProxy } from '../support/proxy.js';
import { openQueue } from '../support/queues.js';
import { startService, useService } from '../support/service.js';

const { api, url } = await useService();
const guarded = await useService({ API_KEYS: 'ci:secret', RATE_LIMIT: '5' });
const node = (args, options) => promisify(execFile)(process.execPath, args, options);

test('the committed document is the served one (else run `npm run openapi`)', async () => {
  expect(await api.read('/docs/json')).toEqual(document);
  expect(await api.read('/openapi.json')).toEqual({
    ...document,
    servers: [{ ...document.servers[0], url: '.' }],
  });
  await api.get('/').expect(302).expect('Location', './docs');
});

test("the example client's types are generated from it (else run `npm run openapi`)", async () => {
  const { stdout } = await node([
    'node_modules/openapi-typescript/bin/cli.js',
    'openapi/openapi.json',
    '--default-non-nullable=false',
  ]);
  expect(stdout.trim()).toBe(readFileSync('openapi/api.d.ts', 'utf8').trim());
});

/**
 * Creates the session or queue that an example request needs, in the right state, and returns the path with its ids.
 */
async function preparePath(path, body) {
  if (path.includes('/sessions/')) {
    const session = await api.open();
    if (/result|optimum|seq/.test(path) || body?.jobs?.[0].seq) await api.stream(session, [1]);
    return path.replace('/v1/sessions/{id}', session).replace('{seq}', '1').replace('{name}', 'slow');
  }
  if (!/\/(queues|suites)\//.test(path)) return path;
  const queue = await openQueue(api, {
    speeds: [1],
    // Remembered timings could change the order of the leases, which the examples of results depend on.
    suite: path.includes('/suites/') ? 'demo' : undefined,
    jobs: [
      ['e2e', 8],
      ['unit', 3],
    ],
  });
  const worker = await queue.join('1');
  const lease = await worker.next();
  if (body?.lease === 2) await worker.pass(lease);
  if (/result|suites/.test(path)) await worker.work();
  return path
    .replace('/v1/queues/{id}/workers/{worker}', worker.path)
    .replace('/v1/queues/{id}', queue.path)
    .replace('{suite}', 'demo');
}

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
    const request = api[method](await preparePath(path, body)).query(query);
    const response = await (type ? request.type(type).send(body) : request);
    expect(response.ok, response.text).toBe(true);
  }
});

test('every response is described, and every error has an example', () => {
  expect(JSON.stringify(document)).not.toContain('Default Response');
  for (const { operationId, responses } of operations) {
    for (const [status, { content }] of Object.entries(responses).filter(([code]) => Number(code) >= 400))
      expect(content['application/problem+json'].example?.status, operationId).toBe(Number(status));
  }
});

/** Each object in the document, with the path to it. */
function* objectsIn(value, where = '') {
  if (typeof value !== 'object' || value === null) return;
  yield [where, value];
  for (const [key, child] of Object.entries(value)) yield* objectsIn(child, `${where}/${key}`);
}

test('every field, parameter and header has a description, and every number is a double', () => {
  const undescribed = [];
  for (const [where, object] of objectsIn(document)) {
    const named = { ...object.properties, ...object.headers, ...(object.in && { [object.name]: object }) };
    for (const [name, field] of Object.entries(named))
      if (!(field.description ?? field.schema?.description)) undescribed.push(`${where} ${name}`);
    if ([object.type].flat().includes('number')) expect(object.format, where).toBe('double');
  }
  expect(undescribed).toEqual([]);
});

test('the README uses the first example session, and the document describes each policy as the API does', async () => {
  const { requestBody, description } = document.paths['/v1/sessions'].post;
  const [first] = Object.values(requestBody.content['application/json'].examples);
  expect(readFileSync('README.md', 'utf8').replaceAll(' ', '')).toContain(JSON.stringify(first.value));
  for (const offer of (await api.read('/v1/policies?speedRatio=1.5')).policies)
    expect(description).toContain(offer.description);
});

test('the example of each reply is what the service answers to the example request', async () => {
  const fresh = await startService();
  onTestFinished(fresh.stop);
  const ids = {};
  /** Sends the example request of a step, which is "operationId" or "operationId:exampleName". */
  async function execute(step) {
    const [operationId, exampleName] = step.split(':');
    const {
      method,
      path,
      parameters = [],
      requestBody,
      responses,
    } = operations.find((each) => each.operationId === operationId);
    const { example, examples } = requestBody?.content['application/json'] ?? {};
    const examplesIn = (place) =>
      Object.fromEntries(
        parameters.filter((each) => each.in === place).map((each) => [each.name, each.example]),
      );
    const address = path.replaceAll(
      /(\w+)\/{(\w+)}/g,
      (_, list, name) => `${list}/${ids[list] ?? examplesIn('path')[name]}`,
    );
    const body = examples ? examples[exampleName ?? Object.keys(examples)[0]].value : example;
    const reply = await fresh.api[method](address).query(examplesIn('query')).send(body);
    if (reply.headers.location) ids[path.split('/').at(-1)] = reply.body.id;
    return {
      operationId,
      reply: reply.body,
      example: responses[reply.status].content['application/json'].example,
    };
  }

  const steps =
    `createSession postJob postJob:second postJob:third postJob:last getResult getJob listJobs getSession
    listSessions closeSession searchOn createSession postBatch createSession postJob reportSize reportSizes
    setAvailable listPolicies getBounds playAdversary simulate plan
    createQueue getQueue listQueues joinQueue nextLease nextLease:e2e nextLease:unit keepLease listQueueJobs
    getQueueResult listSuites getTimings checkHealth checkReadiness`.split(/\s+/);
  const measured = ['listQueueJobs', 'getQueueResult', 'getTimings'];
  const checked = new Set();
  for (const step of steps) {
    const { operationId, reply, example } = await execute(step);
    // Ids and clock times differ from run to run, and so does all that a queue measures.
    const varies = (key, value) =>
      (/^id$|At$/.test(key) && value !== null) ||
      (measured.includes(operationId) && (typeof value === 'number' || key === 'longestJob'));
    const maskVarying = (value) =>
      JSON.parse(JSON.stringify(value), (key, each) => (varies(key, each) ? typeof each : each));
    if (step === operationId) expect(maskVarying(reply), step).toEqual(maskVarying(example));
    checked.add(operationId);
  }
  const withJsonReplies = operations.filter(
    ({ responses }) => (responses[200] ?? responses[201])?.content['application/json'],
  );
  expect(checked).toEqual(new Set(withJsonReplies.map(({ operationId }) => operationId)));
});

test('the examples of errors are what the service answers', async () => {
  const flood = await Promise.all(Array.from({ length: 60 }, () => guarded.api.get('/v1/sessions')));
  const replies = [
    flood.find(({ status }) => status === 401),
    flood.find(({ status }) => status === 429),
    await api.post('/v1/sessions').send({}),
    await api.post('/v1/sessions').send({ name: 'x'.repeat(2 ** 20) }),
    await api.post('/v1/sessions').type('image/png').send('x'),
    await api.post('/v1/plans').type('text/plain').set('Sec-Fetch-Site', 'cross-site').send('1'),
  ];
  const { paths } = document;
  const responses = { ...paths['/v1/plans'].post.responses, ...paths['/v1/sessions'].post.responses };
  for (const { status, body } of replies) {
    const { example } = responses[status].content['application/problem+json'];
    expect({ ...body, requestId: example.requestId }).toEqual(example);
  }
});

test('examples/dispatch.ts finishes each job once and keeps the loads true, though a worker dies and replies get lost', async () => {
  let requests = 0;
  const proxy = await startProxy(url, { dropReply: () => ++requests % 7 === 1 });
  const { stdout } = await node(['--import=tsx', 'examples/dispatch.ts'], {
    env: { ...process.env, LASTCALL_URL: proxy },
  });
  const namesThat = (outcome) => stdout.match(new RegExp(`^job-\\d+(?= ${outcome})`, 'gm'));
  const [finished, lost] = [namesThat('finished'), namesThat('was lost on spot')];
  expect([finished.length, new Set(finished).size]).toEqual([30, 30]);

  const [session] = (await api.read('/v1/sessions?limit=1')).sessions;
  expect(session).toMatchObject({ status: 'closed', jobCount: 30 + lost.length });
  expect(session.machines.map(({ available }) => available)).toEqual([true, true, false]);
  const jobs = await api.jobsOf(`/v1/sessions/${session.id}`);
  expect(jobs.filter(({ actualSize }) => actualSize === null)).toEqual([]);
  const overrun = jobs.findLast(({ name }) => name === 'job-30');
  expect(overrun.actualSize).toBeGreaterThan(2 * overrun.size);
});

test('examples/batch.ts gets every job done, though a worker dies and replies get lost', async () => {
  let posts = 0;
  const proxy = await startProxy(url, { dropReply: () => ++posts % 10 === 1 });
  const { stdout } = await node(['--import=tsx', 'examples/batch.ts'], {
    env: { ...process.env, LASTCALL_URL: proxy },
  });
  const [{ id, counts }] = (await api.read('/v1/queues?limit=1')).queues;
  expect(counts.passed).toBe(60);
  const { jobs } = await api.read(`/v1/queues/${id}/jobs`);
  const dropped = jobs.find(({ name }) => stdout.includes(`spot dies with ${name}\n`));
  expect(dropped.losses).toBeGreaterThan(0);
  expect(dropped.machine).not.toBe('spot');
});
