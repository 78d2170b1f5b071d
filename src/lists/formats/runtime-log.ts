// The runtime log of parallel_tests: `path:seconds` on each line.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import type { Format } from '../format.js';
import { tooManyJobs } from '../json.js';
import { type Line, linesOf, startOf } from '../lines.js';
import { isNumber, type TimedTest, withTimesRead } from '../numbers.js';

/** RSpec writes these to every formatter's file. */
const CHATTER =
  /^(Randomized with seed \d+$|Run options:|(in|ex)clude \{|No examples found|All examples were)/;

/** `build 00:01:30` is not the job `build 00:01`. */
const ENDS_WITH_CLOCK = /\s(\d+-)?\d+(:\d\d){1,2}([.,]\d+)?$/;

export const runtimeLog: Format = {
  title: 'the runtime log of parallel_tests',
  takes: ['decimal'],
  recognises(text) {
    const [first, second = first] = linesOf(startOf(text));
    const opens = first !== undefined && (CHATTER.test(first.text) || testOn(first) !== null);
    return opens && (CHATTER.test(second!.text) || second!.text.includes(':'));
  },
  read(text, options) {
    const tests: TimedTest[] = [];
    for (const line of linesOf(text)) {
      if (CHATTER.test(line.text)) continue;
      const test = testOn(line);
      if (!test)
        throw new Refusal('invalid_row', `Row ${line.number}: ${quote(line.text)} is not path:seconds.`);
      if (tests.push(test) > LIMITS.listJobs) throw tooManyJobs();
    }
    return { rows: withTimesRead(tests, options) };
  },
};

function testOn({ number, text }: Line): TimedTest | null {
  const colon = text.lastIndexOf(':');
  const time = text.slice(colon + 1).trim();
  return colon > 0 && isNumber(time) && !ENDS_WITH_CLOCK.test(text.slice(-LIMITS.numberLength))
    ? { number, name: text.slice(0, colon), time }
    : null;
}
