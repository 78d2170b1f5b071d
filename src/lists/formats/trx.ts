// Reads TRX, the XML report of `dotnet test --logger trx`. Times are in `<UnitTestResult>` elements, and class names
// are in separate `<UnitTest>` elements. The two are joined by the test's id.
import { LIMITS } from '../../limits.js';
import type { Decimal } from '../../scheduling/decimal.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import { type Format, inRow, type Row } from '../format.js';
import { tooManyJobs } from '../json.js';
import { sampleOf } from '../lines.js';
import { type XmlElement, walkXml } from '../reports/xml.js';

interface TrxResult {
  element: XmlElement;
  size: Decimal | null;
  /** The sum of the results nested in a data-driven test. It is used if the test's own time is missing or 0. */
  innerSize: Decimal | null;
  /** The text of its `<Message>` elements. */
  error: string;
}

/** What an element passes on to the elements inside it. `depth` counts the enclosing `<UnitTestResult>` elements. */
interface TrxScope {
  result?: TrxResult;
  depth: number;
  testId?: string;
  isInMessage?: boolean;
}

const FAILED_OUTCOMES: unknown[] = ['Failed', 'Error', 'Timeout', 'Aborted'];

function addErrorText(text: string, scope: TrxScope | undefined): void {
  if (scope?.isInMessage && scope.result) scope.result.error += text;
}

export const trx: Format = {
  title: 'TRX',
  recognises: (text) => /^\s*</.test(text) && /<([\w:-]+)/.exec(sampleOf(text))?.[1] === 'TestRun',
  read(text, options) {
    const results: TrxResult[] = [];
    const classes = new Map<string | undefined, string>();
    walkXml<TrxScope>(
      text,
      options,
      (element, parent = { depth: 0 }) => {
        const { id, className, duration } = element.attributes;
        if (element.tag === 'UnitTest') return { ...parent, testId: id };
        if (element.tag === 'TestMethod' && className) classes.set(parent.testId, withoutAssembly(className));
        if (element.tag === 'Message') return { ...parent, isInMessage: true };
        if (element.tag !== 'UnitTestResult') return parent;

        const size = inRow(element.line, () => secondsIn(duration));
        const { result = { element, size, innerSize: null, error: '' }, depth } = parent;
        if (depth === 0) results.push(result);
        if (results.length > LIMITS.listJobs) throw tooManyJobs();
        if (depth === 1 && size !== null) result.innerSize = (result.innerSize ?? 0n) + size;
        return { result, depth: depth + 1 };
      },
      addErrorText,
    );
    return { rows: results.map((result) => rowOf(result, classes.get(result.element.attributes.testId))) };
  },
};

function rowOf(
  { element: { line, attributes }, size, innerSize, error }: TrxResult,
  className: string | undefined,
): Row {
  const { testName = '', outcome } = attributes;
  // xUnit repeats the class in the name of a test, and MSTest and NUnit do not.
  const isQualified = className && testName[className.length] === '.' && testName.startsWith(className);
  const method = isQualified ? testName.slice(className.length + 1) : testName;
  const name = className ? `${className}::${method}` : method || null;
  return {
    number: line,
    name,
    size: size || (innerSize ?? size),
    skipped: outcome === 'NotExecuted',
    failure: FAILED_OUTCOMES.includes(outcome) ? error : undefined,
    class: className ?? null,
    file: null,
  };
}

/**
 * Older reports add the assembly to a class: `App.Cart, App.Tests, Version=1.0`. This cuts at the first comma after
 * any brackets, since a fixture's arguments can have commas too.
 */
function withoutAssembly(className: string): string {
  const end = className.indexOf(',', Math.max(...[')', '>', ']'].map((mark) => className.lastIndexOf(mark))));
  return end < 0 ? className : className.slice(0, end);
}

/** .NET's TimeSpan: `[days.]hours:minutes:seconds[.fraction]`. */
const TIME_SPAN = /^(?:(\d{1,8})\.)?(\d{1,8}):(\d\d):(\d\d)(?:[.,](\d{1,20}))?$/;

function secondsIn(duration = ''): Decimal | null {
  const [, days = 0, hours, minutes, seconds, fraction = '0'] = TIME_SPAN.exec(duration.trim()) ?? [];
  if (seconds === undefined) return null;
  const whole = ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds);
  return readQuantity(`${whole}.${fraction}`, SIZE, 'duration');
}
