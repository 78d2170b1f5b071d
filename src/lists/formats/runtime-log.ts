// Reads the runtime log of Ruby's parallel_tests, which has `path:seconds` on each line.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import type { Format } from '../format.js';
import { tooManyJobs } from '../json.js';
import { type TextLine, linesOf, sampleOf } from '../lines.js';
import { isNumber, type RowWithRawTime, parseTestTimes } from '../numbers.js';

/** Messages that RSpec writes to the file of every formatter, and so also to this log. They are skipped. */
const RSPEC_MESSAGE =
  /^(Randomized with seed \d+$|Run options:|(in|ex)clude \{|No examples found|All examples were)/;

/** Matches a line such as `build 00:01:30`, which must not be read as the job `build 00:01` with a size of 30. */
const ENDS_WITH_CLOCK = /\s(\d+-)?\d+(:\d\d){1,2}([.,]\d+)?$/;

export const runtimeLog: Format = {
  title: 'the runtime log of parallel_tests',
  supportedHints: ['decimal'],
  recognises(text) {
    const [first, second = first] = linesOf(sampleOf(text));
    const opens = first !== undefined && (RSPEC_MESSAGE.test(first.text) || parseLine(first) !== null);
    return opens && (RSPEC_MESSAGE.test(second!.text) || second!.text.includes(':'));
  },
  read(text, options) {
    const tests: RowWithRawTime[] = [];
    for (const line of linesOf(text)) {
      if (RSPEC_MESSAGE.test(line.text)) continue;
      const test = parseLine(line);
      if (!test)
        throw new Refusal('invalid_row', `Row ${line.number}: ${quote(line.text)} is not path:seconds.`);
      tests.push(test);
      if (tests.length > LIMITS.listJobs) throw tooManyJobs();
    }
    return { rows: parseTestTimes(tests, options) };
  },
};

function parseLine({ number, text }: TextLine): RowWithRawTime | null {
  const colon = text.lastIndexOf(':');
  const time = text.slice(colon + 1).trim();
  return colon > 0 && isNumber(time) && !ENDS_WITH_CLOCK.test(text.slice(-LIMITS.numberLength))
    ? { number, name: text.slice(0, colon), time }
    : null;
}
