// Reads JUnit XML. Each `<testcase>` becomes a row named `classname::name`. Nearly every test runner can write this
// format, but each records a test's file in its own way, and most of the code here deals with those differences.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { type Format, type ReadOptions, type Row, type ReportSuite, readsAsUpTo } from '../format.js';
import { isSourceFile } from '../ids.js';
import { tooManyJobs } from '../json.js';
import { sampleOf } from '../lines.js';
import { parseSuiteTimes, type RowWithRawTime, parseTestTimes } from '../numbers.js';
import { withPythonFiles } from '../reports/python-files.js';
import { withoutSubtests } from '../reports/subtests.js';
import { type XmlElement, walkXml } from '../reports/xml.js';

export const junit: Format = {
  title: 'JUnit XML',
  supportedHints: ['decimal'],
  recognises: (text) => /^\s*</.test(text) && /<test(suites?|case)[\s/>]/.test(sampleOf(text)),
  read(text, options) {
    const report = new JunitReport(options);
    walkXml<JunitScope>(text, options, (element, parent) => report.enter(element, parent), addErrorText);
    return { rows: report.rows(), isFromPytest: report.isFromPytest };
  },
};

/** What an element passes on to the elements inside it. */
interface JunitScope {
  file: string | null;
  suite?: ReportSuite;
  /** The name of the enclosing suite that has a `file` attribute, written as a dotted class name. */
  suiteClass?: string;
  /** The most recent `<testsuite>` directly inside this element. */
  lastChildSuite?: SuiteElement;
  test?: RowWithRawTime;
  /** Inside a `<failure>` or an `<error>` whose text is wanted, the test that it belongs to. */
  failedTest?: RowWithRawTime;
}

/** The values of `message` that say nothing, from pytest and from converters of Go's output. The text is used instead. */
const EMPTY_MESSAGES = ['', 'collection failure', 'Failed'];

function addErrorText(text: string, scope: JunitScope | undefined): void {
  if (scope?.failedTest) scope.failedTest.failure += text;
}

interface SuiteElement extends RowWithRawTime {
  suite: ReportSuite;
  /**
   * The next sibling suite inherits this suite's file if it names none, and if at most this many tests have been read
   * by then. Infinity means always. The number of tests before this suite means only if this suite is empty.
   */
  sharesFileUpTo?: number;
}

/**
 * Stands for pytest's one suite. Its time is not used: it covers the whole run, and each test's time includes set-up.
 */
const PYTEST: ReportSuite = { size: null };

class JunitReport {
  readonly #tests: RowWithRawTime[] = [];
  readonly #suites: SuiteElement[] = [];
  #hasSuite = false;
  isFromPytest = false;

  constructor(private readonly options: ReadOptions) {}

  enter(element: XmlElement, parent: JunitScope = { file: null }): JunitScope {
    const { tag, attributes } = element;
    this.#hasSuite ||= tag.startsWith('testsuite');
    if (tag === 'skipped' && parent.test) parent.test.skipped = true;
    if ((tag === 'failure' || tag === 'error') && parent.test && this.options.withFailures) {
      const { message = '' } = attributes;
      const needsText = EMPTY_MESSAGES.includes(message.trim());
      parent.test.failure ||= needsText ? '' : message;
      return { file: null, failedTest: needsText ? parent.test : undefined };
    }
    if (tag === 'testsuite' && !readsAsUpTo('1.1', this.options)) return this.#enterSuite(element, parent);
    const scope = {
      file: attributes.file || parent.file,
      suite: parent.suite,
      suiteClass: parent.suiteClass,
    };
    return tag === 'testcase' ? { ...scope, test: this.#addTest(element, parent) } : scope;
  }

  rows(): Row[] {
    if (!this.#hasSuite && this.#tests.length === 0)
      throw new Refusal('invalid_field', 'The XML has no testsuite and no testcase.');
    const tests = parseTestTimes(this.#tests, this.options);
    if (readsAsUpTo('1.1', this.options)) return tests;

    const sizes = parseSuiteTimes(this.#suites, this.#tests, this.options);
    this.#suites.forEach(({ suite }, i) => (suite.size = sizes[i]!));
    const rows = withPythonFiles(withoutSubtests(tests), ({ suite }) => suite === PYTEST);
    return [...rows, ...this.#filesWithoutTests(tests)];
  }

  #enterSuite({ attributes, line }: XmlElement, parent: JunitScope): JunitScope {
    const { name = '', time = '', file: fileAttribute = attributes.filepath } = attributes;
    // Cypress names a file only once, on a first suite that either is empty, or is called "Root Suite" and holds the
    // top-level tests. The suites that follow belong to the same file.
    const { lastChildSuite } = parent;
    const inheritsFile =
      !fileAttribute &&
      lastChildSuite !== undefined &&
      (lastChildSuite.sharesFileUpTo ?? -1) >= this.#tests.length;
    const file =
      fileAttribute ||
      (inheritsFile ? lastChildSuite.file! : (parent.file ?? (isSourceFile(name) ? name : null)));
    this.isFromPytest ||= name === 'pytest';
    if (name === 'pytest') return { file, suite: PYTEST };

    const suite: ReportSuite = { name: name || undefined, size: null, parent: parent.suite };
    let sharesFileUpTo: number | undefined;
    if (inheritsFile || (fileAttribute && name === 'Root Suite')) sharesFileUpTo = Infinity;
    else if (fileAttribute) sharesFileUpTo = this.#tests.length;
    parent.lastChildSuite = {
      number: line,
      name: file,
      time: time.trim(),
      class: name || null,
      file,
      suite,
      sharesFileUpTo,
    };
    this.#suites.push(parent.lastChildSuite);
    if (this.#suites.length > 2 * LIMITS.listJobs) throw tooManyJobs();
    return { file, suite, suiteClass: fileAttribute ? name.replaceAll('\\', '.') : parent.suiteClass };
  }

  #addTest(
    { attributes, line }: XmlElement,
    { file: enclosingFile, suite, suiteClass }: JunitScope,
  ): RowWithRawTime {
    const { name, time = '', file: fileAttribute } = attributes;
    const classname = attributes.classname || this.#phpUnitClass(attributes.class, suite, suiteClass);
    // For an inherited test, PHPUnit puts the file that defines it on the test, and the file that runs it on the
    // suite of its class. The suite's file is the one that is wanted.
    const isInOwnSuite = classname !== '' && classname.replaceAll('\\', '.') === suiteClass;
    const isNamedAfterFile = !readsAsUpTo('1.1', this.options) && isSourceFile(classname);
    const file = (!isInOwnSuite && fileAttribute) || enclosingFile || (isNamedAfterFile ? classname : null);
    const id = [classname, name].filter(Boolean).join('::') || null;
    const test: RowWithRawTime = {
      number: line,
      name: id,
      time: time.trim(),
      class: classname || null,
      file,
      suite,
    };
    // pytest names a test only when it has an outcome, so the one that calls `pytest.exit` is left without a name.
    if (id === null && this.options.withFailures) test.isUnfinished = true;
    this.#tests.push(test);
    if (this.#tests.length > LIMITS.listJobs) throw tooManyJobs();
    return test;
  }

  /**
   * Older PHPUnit writes `class` in place of `classname`. A test with a data provider has neither, and is in a suite called
   * `Class::method`. The result is spelt with dots, as in the `classname` of later versions, or is empty.
   */
  #phpUnitClass(attribute: string | undefined, suite: ReportSuite | undefined, suiteClass = ''): string {
    if (readsAsUpTo('1.2', this.options)) return '';
    const dotted = (name = ''): string => name.replaceAll('\\', '.');
    return dotted(attribute) || (dotted(suite?.name).startsWith(`${suiteClass}::`) ? suiteClass : '');
  }

  /** Makes a row for each file that has a time but no tests, as happens when its set-up fails. */
  #filesWithoutTests(tests: Row[]): Row[] {
    const [files, used] = [new Set(tests.map(({ file }) => file)), new Set(tests.map(({ suite }) => suite))];
    for (const { suite } of this.#suites) used.add(suite.parent);
    return this.#suites
      .filter(
        ({ file, suite }) =>
          file && (suite.size || this.options.withFailures) && !files.has(file) && !used.has(suite),
      )
      .map(({ number, name, file, suite }) => ({
        number,
        name,
        file,
        class: suite.name ?? null,
        size: suite.size,
        isEmptySuite: true,
      }));
  }
}
