import { expect, test } from 'vitest';
import { VERSION } from '../../../src/package-info.js';
import { useService } from '../../support/service.js';
import { project } from './project.js';

const { url } = await useService({ API_KEYS: 'ci:a-secret-that-is-long-enough' });

test('lastcall.mjs is served without an API key, is small, and needs only Node', async () => {
  const response = await fetch(`${url}/lastcall.mjs`);
  expect([response.status, response.headers.get('content-type')]).toEqual([
    200,
    'text/javascript; charset=utf-8',
  ]);
  const text = await response.text();
  expect(Buffer.byteLength(text)).toBeLessThan(1_000_000);
  expect(text).not.toMatch(/fastify|prisma|typebox/i);

  const times = Buffer.from(
    '<?xml version="1.0" encoding="shift_jis"?><testsuite><testcase name="\x93\xfa" time="2"/></testsuite>',
    'latin1',
  );
  const { start, read } = project({ 'lastcall.mjs': text, times });
  const node = (args) => start([process.execPath, 'lastcall.mjs', ...args.split(' ')]).ended;
  expect(await node('split times --shard 1/1 --svg plan.svg')).toMatchObject({ code: 0, stdout: '日\n' });
  expect(read('plan.svg')).toMatch(/<svg.*日/s);
  expect(await node('run --only tests.txt --shard 1/1 -- echo')).toMatchObject({
    code: 0,
    stdout: 'a b c d e f\n',
  });
  expect(await node('--version')).toMatchObject({ code: 0, stdout: `${VERSION}\n` });
  expect(await node('run --help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--fallback') });
  expect(await node('rnu')).toMatchObject({ code: 1, stderr: expect.stringContaining('run and split') });
});
