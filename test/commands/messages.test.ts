import { expect, onTestFinished, test, vi } from 'vitest';
import { printMessage } from '../../src/commands/messages.js';
import { expectCodes, project, REPORT, REPORTING } from './run/project.js';

test.each([
  ['b[##[stop-commands]x]', 'b[#\\x23[stop-commands]x]'],
  ['###VSO[task.complete] ##teamcity[a]', '##\\x23VSO[task.complete] #\\x23teamcity[a]'],
  ['a\n::error::b\r\x85\u2028', 'a\\x0a::error::b\\x0d\\x85\\u2028'],
  ['a\u202eb\u2066c\u061c', 'a\\u202eb\\u2066c\\u061c'],
  ['a.py::test[#1] ## שלום', 'a.py::test[#1] ## שלום'],
])('the message %j is printed as %j', (line, expected) => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  printMessage(line);
  expect(printed.mock.calls).toEqual([[`lastcall: ${expected}`]]);
});

test('names are escaped in the messages of run and split, but not in their data', async () => {
  const name = 'b[##[error]x]\u202e';
  const { runner, lastcall, logged } = project({ 'tests.txt': name, 'fail-1': '' });
  const [log] = await expectCodes([runner('1/1', REPORT, REPORTING)], [1]);
  const { stdout, stderr } = await lastcall('split --only tests.txt --shard 1/1'.split(' ')).ended;
  expect([logged('fail'), stdout]).toEqual([[name], `${name}\n`]);
  for (const messages of [log, stderr]) {
    expect(messages).toContain('b[#\\x23[error]x]\\u202e');
    expect(messages).not.toMatch(/##\[|\u202e/);
  }
});
