// JUnit XML, which nearly every test runner can write, and each in a way of its own.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Format, ReadOptions, Row, ReportSuite } from '../format.js';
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
    walkXml<JunitScope>(text, options, (element, parent) => report.enter(element, parent));
    return { rows: report.rows() };
  },
};

interface JunitScope {
  file: string | null;
  suite?: ReportSuite;
  /** The class whose own suite named the file. */
  suiteClass?: string;
  /** The suite that came last among those inside. */
  lastChildSuite?: SuiteElement;
  test?: RowWithRawTime;
}

interface SuiteElement extends RowWithRawTime {
  suite: ReportSuite;
  /** How many tests came before it, if it may have named the file for the suites that follow. */
  sharesFileUpTo?: number;
}

/** That suite is a whole session, and its cases include their set-up. */
const PYTEST: ReportSuite = { size: null };

class JunitReport {
  readonly #tests: RowWithRawTime[] = [];
  readonly #suites: SuiteElement[] = [];
  #hasSuite = false;

  constructor(private readonly options: ReadOptions) {}

  enter(element: XmlElement, parent: JunitScope = { file: null }): JunitScope {
    const { tag, attributes } = element;
    this.#hasSuite ||= tag.startsWith('testsuite');
    if (tag === 'skipped' && parent.test) parent.test.skipped = true;
    if (tag === 'testsuite' && !this.options.asRelease) return this.#enterSuite(element, parent);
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
    if (this.options.asRelease) return tests;

    const sizes = parseSuiteTimes(this.#suites, this.#tests, this.options);
    this.#suites.forEach(({ suite }, i) => (suite.size = sizes[i]!));
    const rows = withPythonFiles(withoutSubtests(tests), ({ suite }) => suite === PYTEST);
    return [...rows, ...this.#filesWithoutTests(tests)];
  }

  #enterSuite({ attributes, line }: XmlElement, parent: JunitScope): JunitScope {
    const { name = '', time = '', file: fileAttribute = attributes.filepath } = attributes;
    // Cypress names the file once, on a first suite that is empty, or holds the tests outside any other.
    const { lastChildSuite } = parent;
    const inheritsFile =
      !fileAttribute &&
      lastChildSuite !== undefined &&
      (lastChildSuite.sharesFileUpTo ?? -1) >= this.#tests.length;
    const file =
      fileAttribute ||
      (inheritsFile ? lastChildSuite.file! : (parent.file ?? (isSourceFile(name) ? name : null)));
    if (name === 'pytest') return { file, suite: PYTEST };

    const suite: ReportSuite = { name: name || undefined, size: null, parent: parent.suite };
    const sharesFileUpTo =
      inheritsFile || (fileAttribute && name === 'Root Suite')
        ? Infinity
        : fileAttribute
          ? this.#tests.length
          : undefined;
    parent.lastChildSuite = {
      number: line,
      name: file,
      time: time.trim(),
      class: name || null,
      file,
      suite,
      sharesFileUpTo,
    };
    if (this.#suites.push(parent.lastChildSuite) > 2 * LIMITS.listJobs) throw tooManyJobs();
    return { file, suite, suiteClass: fileAttribute ? name.replaceAll('\\', '.') : parent.suiteClass };
  }

  #addTest(
    { attributes, line }: XmlElement,
    { file: enclosingFile, suite, suiteClass }: JunitScope,
  ): RowWithRawTime {
    const { name, classname = '', time = '', file: fileAttribute } = attributes;
    // PHPUnit gives an inherited test the file that defines it, and its class's suite the one that runs it.
    const isInOwnSuite = classname !== '' && classname.replaceAll('\\', '.') === suiteClass;
    const isNamedAfterFile = !this.options.asRelease && isSourceFile(classname);
    const file = (!isInOwnSuite && fileAttribute) || enclosingFile || (isNamedAfterFile ? classname : null);
    const id = [classname, name].filter(Boolean).join('::') || null;
    const test = { number: line, name: id, time: time.trim(), class: classname || null, file, suite };
    if (this.#tests.push(test) > LIMITS.listJobs) throw tooManyJobs();
    return test;
  }

  /** A file whose set-up failed has a time, and no test to carry it. */
  #filesWithoutTests(tests: Row[]): Row[] {
    const [files, used] = [new Set(tests.map(({ file }) => file)), new Set(tests.map(({ suite }) => suite))];
    for (const { suite } of this.#suites) used.add(suite.parent);
    return this.#suites
      .filter(({ file, suite }) => file && suite.size && !files.has(file) && !used.has(suite))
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
