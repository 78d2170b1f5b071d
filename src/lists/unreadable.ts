// Improves the error for a file that cannot be read. "This is a binary file" or "This is NUnit's XML" helps the
// sender more than a complaint about one of its rows.
import { Refusal } from '../refusal.js';

/** Unsupported report formats, each with the patterns that identify it and a command that writes a supported format. */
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

/** If `start` is the start of one of `OTHER_REPORTS`, says which command to use instead. Otherwise returns null. */
export function adviceOnReport(start: string): string | null {
  const known = OTHER_REPORTS.find(([, patterns]) => patterns.every((pattern) => pattern.test(start)));
  return known
    ? `This is ${known[0]}, which Lastcall cannot read. Record the report with "${known[2]}" instead.`
    : null;
}

/** Runs `read`. If it refuses the file and the bytes look binary, this throws an error that says so instead. */
export function withBinaryFileCheck<T>(bytes: Uint8Array, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal) || error.message.includes(BINARY_FILE_MESSAGE) || !isBinary(bytes))
      throw error;
    throw new Refusal(
      'malformed_request',
      `${BINARY_FILE_MESSAGE}, not a list of jobs. Give a text file, such as a test report or a CSV.`,
    );
  }
}

export const BINARY_FILE_MESSAGE = 'This is a binary file';

const BINARY_SIGNATURE = /^(%PDF-|.PNG\r\n|GIF8[79]a|\xff\xd8\xff|.ELF|SQLite format 3)/;
const UTF16_OR_32_BOM = /^(\xff\xfe|\xfe\xff|\0\0\xfe\xff)/;

/**
 * A file is binary if it starts like a known binary format, or if more than about 1% of its first bytes are control
 * characters. White space, Ctrl-Z, the escape that starts a colour code, and the NULs of UTF-16 do not count.
 */
function isBinary(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 4096));
  const text = start.toString('latin1');
  if (UTF16_OR_32_BOM.test(text)) return false;
  const isUtf16 = [0, 1].some((side) => start.every((byte, i) => (byte === 0) === (i % 2 === side)));
  const controls = start.filter((byte) => byte < 9 || (byte > 13 && byte < 26) || (byte > 27 && byte < 32));
  return BINARY_SIGNATURE.test(text) || (!isUtf16 && controls.length > 2 + start.length / 100);
}
