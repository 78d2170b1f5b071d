// The fingerprints here were read from the database of release 4c5d624, after it had answered these requests.
import { expect, test } from 'vitest';
import { sql } from '../../support/database.js';
import { expectProblem, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const post = (path, key, body, type = 'json') =>
  api.post(path).set('Idempotency-Key', key).type(type).send(body);
const replay = async (...request) =>
  (
    await post(...request)
      .expect(201)
      .expect('Idempotent-Replayed', 'true')
  ).body;
const expectReused = async (...request) =>
  expectProblem(await post(...request), 422, 'idempotency_key_reused');

/** Stores jobs under a key as the release did. */
async function storeAsReleased(session, key, fingerprint, jobs) {
  const { body } = await post(`${session}/jobs/batch`, 'temporary', { jobs }).expect(201);
  await sql(databaseUrl, `UPDATE job_keys SET key = $1, fingerprint = $2 WHERE key = 'temporary'`, [
    key,
    fingerprint,
  ]);
  return body.jobs;
}

test.each([
  ['test,duration\na,4\nb,9\n', 'eY4EyH_SU7GSUQPSAPSGPrlLG7DF4vr0YThVhkJCg0Y', [4, 9]],
  ['JobID|size\n1|4\n1.batch|4\n', 'pQQOsJ4rcI2piOUl82wnEjmwpxyrgEVApaF0saq3ZFw', [4, 4]],
  [
    'name,size\na,1\nb,5\nMean,3\n',
    '3qJah4hQKNzZGfRyAZfAPm-DOeP6eTDlTb8dcVGsCoQ',
    [
      ['a', 1],
      ['b', 5],
      ['Mean', 3],
    ],
  ],
  ['size,unit\n1,s\n2,ms\n', '9dLdECHCwYvHhwuPKRUonVi1XdJ-h3guXnpR6ZMjJYs', [1, 2]],
  ['1 100\n2 100\n3 100\n', 'yO9FXumGmy71YB9-3KYU4Tmf4ApHuXOek-6H97R0x9U', [1100, 2100, 3100]],
])(
  "the release's key for %j replays, though the file now reads otherwise",
  async (file, fingerprint, jobs) => {
    const session = await api.open();
    const batch = `${session}/jobs/batch`;
    const stored = await storeAsReleased(session, 'k', fingerprint, jobs);
    expect((await replay(batch, 'k', file, 'text/csv')).jobs).toEqual(stored);
    await expectReused(batch, 'k', file.replace(/\d(?=\D*$)/, '7'), 'text/csv');
    await expectReused(`${batch}?last=true`, 'k', file, 'text/csv');
    expect((await api.read(session)).jobCount).toBe(jobs.length);
  },
);

test('a new key does not make a bad file acceptable, and is refused for the same sizes under other names', async () => {
  const batch = `${await api.open()}/jobs/batch`;
  expectProblem(await post(batch, 'k', 'size,unit\n1,s\n2,ms', 'text/csv'), 400, 'invalid_row');
  await post(batch, 'k', 'test,size\na,1', 'text/csv').expect(201);
  expect((await replay(batch, 'k', { a: 1 })).jobs).toMatchObject([{ seq: 1, name: 'a' }]);
  await expectReused(batch, 'k', 'test,size\nb,1', 'text/csv');
});

test.each([
  ['one', '"one"'],
  ['"two"', 'two'],
  ['"a\\"b\\\\c"', 'a"b\\c'],
])('%s and %s are one key', async (key, other) => {
  const session = await api.open();
  for (const [path, body, different] of [
    ['/v1/sessions', { speedRatio: 2 }, { speedRatio: 3 }],
    [`${session}/jobs`, { size: 1 }, { size: 2 }],
    [`${await api.open()}/jobs/batch`, [1, 2], [2, 1]],
  ]) {
    const first = await post(path, key, body).expect(201);
    expect(await replay(path, other, body)).toEqual(first.body);
    await expectReused(path, other, different);
  }
});

test('keys that the release stored with their quotes replay, even if it also stored the same key without quotes', async () => {
  const session = await api.open({ speedRatio: 2 });
  const id = session.slice(-36);
  await sql(databaseUrl, 'UPDATE sessions SET idempotency_key = $2, fingerprint = $3 WHERE id = $1', [
    id,
    '"s"',
    'UC4U2JjXhUbUBwaqxfs7uSByAIQeHh05RVdWqn00XpM',
  ]);
  await storeAsReleased(session, '"j"', 'RLmOLcr1l9xCsFQ_IpkDg9BjySBi3noRvkTsd2vXXDo', [4]);
  for (const key of ['s', '"s"']) expect((await replay('/v1/sessions', key, { speedRatio: 2 })).id).toBe(id);
  for (const key of ['j', '"j"']) expect((await replay(`${session}/jobs`, key, { size: 4 })).seq).toBe(1);

  await sql(
    databaseUrl,
    `INSERT INTO job_keys VALUES ($1, 2, 1, 'j', 'on3IQ8vyB_vb-yBMGn1-T9rrm3zewde2sywv3rMVCjc')`,
    [id],
  );
  await api.post(`${session}/jobs`).send({ size: 5 }).expect(201);
  expect((await replay(`${session}/jobs`, 'j', { size: 5 })).seq).toBe(2);
  expect((await replay(`${session}/jobs`, '"j"', { size: 4 })).seq).toBe(1);
});
