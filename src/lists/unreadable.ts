// A file that is refused may be known for what it is, which tells its sender more than any fault in a row.
import { Refusal } from '../refusal.js';

/** Reports of tools that can also write something that we read. */
const OTHER_REPORTS: [title: string, patterns: RegExp[], command: string][] = [
  ["CTest's own XML", [/<Site[\s>]/, /<Testing[\s>]/], 'ctest --output-junit report.xml'],
  ["NUnit's XML", [/<test-(run|results)[\s>]/], 'dotnet test --logger trx'],
  ["xUnit.net's XML", [/<assembl(y|ies)[\s>]/, /<collection[\s>]/], 'dotnet test --logger trx'],
  ["Robot Framework's XML", [/<robot[\s>]/], 'robot --xunit report.xml'],
  ["Playwright's JSON", [/"config"\s*:\s*\{/, /"(rootDir|suites)"\s*:/], 'playwright test --reporter=junit'],
  [
    "Mocha's JSON",
    [/"stats"\s*:\s*\{/, /"(passes|fullTitle)"\s*:/],
    'mocha --reporter xunit --reporter-option output=junit.xml',
  ],
];

/** Null if it is none of those. */
export function adviceOnReport(start: string): string | null {
  const known = OTHER_REPORTS.find(([, patterns]) => patterns.every((pattern) => pattern.test(start)));
  return known ? `This is ${known[0]}, which is not read. Record with "${known[2]}" instead.` : null;
}

/** Runs `read`, and calls a binary file one if it fails. */
export function withBinaryFileCheck<T>(bytes: Uint8Array, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal) || error.message.includes(BINARY_FILE_MESSAGE) || !isBinary(bytes))
      throw error;
    throw new Refusal(
      'malformed_request',
      `${BINARY_FILE_MESSAGE}, and no list of jobs. Give a text file, such as a test report or a CSV.`,
    );
  }
}

export const BINARY_FILE_MESSAGE = 'This is a binary file';

const BINARY_SIGNATURE = /^(%PDF-|.PNG\r\n|GIF8[79]a|\xff\xd8\xff|.ELF|SQLite format 3)/;
const UTF16_OR_32_BOM = /^(\xff\xfe|\xfe\xff|\0\0\xfe\xff)/;

/** Text has a stray control character at most, besides white space and colour codes. */
function isBinary(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 4096));
  const text = start.toString('latin1');
  if (UTF16_OR_32_BOM.test(text)) return false;
  const isUtf16 = [0, 1].some((side) => start.every((byte, i) => (byte === 0) === (i % 2 === side)));
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26) || (byte > 27 && byte < 32));
  return BINARY_SIGNATURE.test(text) || (!isUtf16 && controls.length > 2 + start.length / 100);
}
