// A key that an earlier release stored stands for the jobs as that release read them.
import { expect, test } from 'vitest';
import { sql } from '../../support/database.js';
import { expectProblem, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();

// The jobs and the fingerprints are what release 1de185b stored for these files.
test.each([
  [
    'a suite with set-up',
    '?by=class',
    '<testsuite name="A" time="9"><testcase classname="A" name="t" time="1"/></testsuite>',
    [['A', 1]],
    'bkDeC9fAwtYIUQMvlMndwCUWBNX6djN6ZhrMqNI7Ss0',
  ],
  [
    'an inherited test',
    '?by=file',
    '<testsuite><testcase classname="test_x.A" name="t" file="base.py" time="1"/></testsuite>',
    [['base.py', 1]],
    'sLUILbPDd2MG8KAoTr_qpFJacVV0Wllf8KJRlIO987U',
  ],
  [
    'a hidden test',
    '',
    '<testsuite><testcase name="a" time="1">&#27</testcase><testcase name="b" time="2">;</testcase></testsuite>',
    [['a', 1]],
    'PPPtMuGJ2FbIKAXNEE3-F7uU0NkcC1mng1rkJpPg_OQ',
  ],
  [
    'hidden broken XML',
    '',
    '<testsuite><testcase name="a" time="1">&#27 <b> ;</testcase></testsuite>',
    [['a', 1]],
    'PPPtMuGJ2FbIKAXNEE3-F7uU0NkcC1mng1rkJpPg_OQ',
  ],
  [
    'subtests in XML',
    '',
    '<testsuite><testcase classname="p" name="TestA/x" time="1"/><testcase classname="p" name="TestA" time="1"/></testsuite>',
    [
      ['p::TestA/x', 1],
      ['p::TestA', 1],
    ],
    'kfQP-mj1w98iFguHjNizG78mIrrb7SpL88mnieSqufU',
  ],
  [
    'parallel subtests',
    '',
    '{"Action":"pass","Test":"TestA/x","Elapsed":5}\n{"Action":"pass","Test":"TestA","Elapsed":0}',
    [['TestA', 0]],
    'IFxLZAxGH220zyR6R9tUUdu29lAqmJkaosk6GoNRNDY',
  ],
  [
    'a package',
    '?by=class',
    '{"Action":"pass","Package":"p","Test":"TestA","Elapsed":1}\n{"Action":"pass","Package":"p","Elapsed":4}',
    [['p', 1]],
    'g6hu7S2jLRcLLdt88NANGPta9t7zHWxQye-3vXbOU3o',
  ],
  [
    'Nextflow',
    '',
    'hash\tname\tduration\trealtime\na/1\tmap\t9s\t2s',
    [['map', 9]],
    'tXOHBR6RpHI-X9mfF1GIOoPTob6Y2EF2k97TBI4X-GM',
  ],
  [
    'a Slurm array',
    '?column=Elapsed',
    'JobID|JobName|Elapsed\n4_1|sim|00:00:02\n4_2|sim|00:00:03',
    [
      ['sim', 2],
      ['sim', 3],
    ],
    'KVm5SXC_Lenix9o9Nmq4CR5RfGcn1dgqkcTtqG7k_dQ',
  ],
])('a batch with %s still replays', async (_, query, file, jobs, fingerprint) => {
  const session = await api.open();
  const stored = await api.post(`${session}/jobs/batch`).set('Idempotency-Key', 'k').send(jobs).expect(201);
  await sql(databaseUrl, 'UPDATE job_keys SET fingerprint = $1 WHERE session_id = $2', [
    fingerprint,
    session.slice(-36),
  ]);
  const post = (key, body) =>
    api.post(`${session}/jobs/batch${query}`).set('Idempotency-Key', key).type('text/plain').send(body);

  const again = await post('k', file).expect(201).expect('Idempotent-Replayed', 'true');
  expect(again.body.jobs).toEqual(stored.body.jobs);
  expectProblem(await post('k', 'size,Elapsed\n7,7'), 422, 'idempotency_key_reused');
  const fresh = await post('new', file);
  expect(fresh.body.jobs?.map(({ name, size }) => [name, size])).not.toEqual(jobs);
});
