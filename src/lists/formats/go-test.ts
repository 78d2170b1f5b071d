// The events that `go test -json` prints. Only a top-level test can be run by itself, so only it is a job.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Format, Row } from '../format.js';
import { timingRow } from '../json-job.js';
import { isObject, tooManyJobs, tryJson } from '../json.js';
import { linesOf, startOf } from '../lines.js';
import { noteOnRows } from '../notes.js';

const EVENT = /^[ \t]*\{.*"Action"\s*:\s*"(start|run|output|pass|fail|skip|build-output)"/m;
const ENDINGS: unknown[] = ['pass', 'fail', 'skip'];

export const goTest: Format = {
  title: 'the output of go test -json',
  recognises: (text) => EVENT.test(startOf(text)),
  read(text) {
    const tests = new Map<string, Row>();
    const strays: number[] = [];
    for (const { number, text: line } of linesOf(text)) {
      const event = line.startsWith('{') ? tryJson(line) : undefined;
      // The compiler and the tests themselves may write between the events.
      if (!isObject(event) || !('Action' in event)) {
        if (strays.push(number) <= LIMITS.listJobs) continue;
        throw new Refusal('invalid_row', `Row ${number}: too many lines are not events of go test -json.`);
      }
      const { Action: action, Package: path, Test: test, Elapsed: elapsed } = event;
      if (typeof test !== 'string' || test.includes('/')) continue;
      const hasEnded = ENDINGS.includes(action);
      if (!hasEnded && action !== 'run') continue;

      const owner = typeof path === 'string' && path !== '' ? path : null;
      const name = owner ? `${owner}::${test}` : test;
      const { size } = timingRow(number, name, hasEnded && typeof elapsed === 'number' ? elapsed : null);
      const row = tests.get(name) ?? { number, name, size: null, class: owner, file: null };
      // With -count, a test runs several times.
      if (size !== null) row.size = (row.size ?? 0n) + size;
      row.skipped = action === 'skip';
      if (tests.set(name, row).size > LIMITS.listJobs) throw tooManyJobs();
    }
    const notes = noteOnRows(strays, (rows) => `Skipped ${rows} with no event of go test`);
    return { rows: [...tests.values()], notes };
  },
};
