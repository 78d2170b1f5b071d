import { Refusal } from '../../refusal.js';
import { type Format, type FormatName, type ParsedList, type ReadOptions, UnknownFormat } from '../format.js';
import { sampleOf } from '../lines.js';
import { adviceOnReport } from '../unreadable.js';
import { csv } from './csv.js';
import { goTest } from './go-test.js';
import { jest } from './jest.js';
import { jsonLines } from './json-lines.js';
import { json } from './json.js';
import { junit } from './junit.js';
import { rspec } from './rspec.js';
import { runtimeLog } from './runtime-log.js';
import { trx } from './trx.js';

/** One tool's reports, whose marks outrank any content type. */
const TOOL_FORMATS: Format[] = [trx, jest, rspec];

/** Those that a content type can declare. The plainest marks come first. */
const FORMATS: Record<FormatName, Format> = {
  junit,
  'go-test': goTest,
  'json-lines': jsonLines,
  json,
  csv,
  'runtime-log': runtimeLog,
};

const KNOWN = [...Object.values(FORMATS), ...TOOL_FORMATS].map(({ title }) => title);

/** The content decides the format. The declared one only goes first, and explains what nothing can read. */
export function readAnyFormat(
  text: string,
  declared: FormatName | undefined,
  options: ReadOptions,
): ParsedList & { format: Format } {
  const expected = declared ? [FORMATS[declared]] : [];
  const tools = options.asRelease ? [] : TOOL_FORMATS;
  const candidates = [...new Set([...tools, ...expected, ...Object.values(FORMATS)])];
  const recognised =
    candidates.find((each) => each.recognises(text, options, declared)) ??
    candidates.find((each) => each.resembles?.(text, options));
  const format = recognised ?? expected[0] ?? csv;
  try {
    return { ...format.read(text, options), format };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const advice = recognised && recognised !== json ? null : adviceOnReport(sampleOf(text));
    if (!advice && recognised && !(error instanceof UnknownFormat)) throw error;
    throw new Refusal(error.code, `${advice ?? error.message} The known formats are: ${KNOWN.join('; ')}.`);
  }
}
