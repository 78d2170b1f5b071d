// JUnit XML, which nearly every test runner can write. Suites' own times are often wrong, so only cases count.
import { SaxesParser } from 'saxes';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Format } from '../format.js';
import { tooManyJobs } from '../json.js';
import { startOf } from '../lines.js';
import { type TimedTest, withTimesRead } from '../numbers.js';

/** Reports hold colour codes in captured output, and get joined with cat. Neither hides a test. */
const HARMLESS = [
  'disallowed character.',
  'malformed character entity.',
  'the string "]]>" is disallowed in char data.',
  'documents may contain only one root.',
];

/** Each of several joined reports has one. The text has been decoded already. */
const DECLARATION = /\uFEFF?<\?xml\s[^>]{0,200}\?>/g;

/** It keeps no text, expands no entity that a document declares, and fetches nothing. */
class ReportParser extends SaxesParser {
  override fail(fault: string): this {
    if (HARMLESS.includes(fault)) return this;
    throw new Refusal(
      'malformed_request',
      `Row ${this.line}: this is not well-formed XML: ${fault.slice(0, 100).replace(/\.$/, '')}.`,
    );
  }
}

export const junit: Format = {
  title: 'JUnit XML',
  takes: ['decimal'],
  recognises: (text) => /^\s*</.test(text) && /<test(suites?|case)[\s/>]/.test(startOf(text)),
  read: (text, options) => ({ rows: withTimesRead(testCasesIn(text), options) }),
};

function testCasesIn(text: string): TimedTest[] {
  const tests: TimedTest[] = [];
  const open: { file: string | null; test?: TimedTest }[] = [];
  let hasSuite = false;
  const parser = new ReportParser();

  parser.on('opentag', ({ name: tag, attributes }) => {
    const { name, classname, time = '', file: ownFile } = attributes as Partial<Record<string, string>>;
    const parent = open.at(-1);
    const file = ownFile || (parent?.file ?? null);
    let test: TimedTest | undefined;
    if (tag === 'testcase') {
      const fullName = [classname, name].filter(Boolean).join('::') || null;
      test = { number: parser.line, name: fullName, time: time.trim(), class: classname || null, file };
      if (tests.push(test) > LIMITS.listJobs) throw tooManyJobs();
    }
    if (tag === 'skipped' && parent?.test) parent.test.skipped = true;
    hasSuite ||= tag.startsWith('testsuite');
    if (open.push({ file, test }) > LIMITS.xmlDepth)
      throw new Refusal('malformed_request', `The XML is nested more than ${LIMITS.xmlDepth} deep.`);
  });
  parser.on('closetag', () => open.pop());
  parser.write(text.replace(DECLARATION, '')).close();

  if (hasSuite || tests.length > 0) return tests;
  throw new Refusal('invalid_field', 'The XML has no testsuite and no testcase.');
}
