// The table of formats, and the choice of which one reads a file.
import { Refusal } from '../../refusal.js';
import {
  type Format,
  type FormatName,
  type ParsedList,
  type ReadOptions,
  UnknownFormat,
  readsAsUpTo,
} from '../format.js';
import { groupOf } from '../grouping.js';
import { sampleOf } from '../lines.js';
import { adviceOnReport } from '../unreadable.js';
import { bareNames } from './bare-names.js';
import { csv } from './csv.js';
import { goTest } from './go-test.js';
import { jest } from './jest.js';
import { jsonLines } from './json-lines.js';
import { json } from './json.js';
import { junit } from './junit.js';
import { rspec } from './rspec.js';
import { runtimeLog } from './runtime-log.js';
import { trx } from './trx.js';

/** Reports of particular tools. They are unmistakable, so they are tried before the format that the sender declared. */
const TOOL_FORMATS: Format[] = [trx, jest, rspec];

/** The formats that a Content-Type can declare. They are tried in this order, with the most distinctive first. */
const FORMATS: Record<FormatName, Format> = {
  junit,
  'go-test': goTest,
  'json-lines': jsonLines,
  json,
  csv,
  'runtime-log': runtimeLog,
};

/** Formats that a list of names can pass for by chance, as when its first name is `3` or `[1] logs in`. */
const MISTAKEN_FOR_NAMES = [csv, json, jsonLines];

const KNOWN = [...Object.values(FORMATS), ...TOOL_FORMATS];

/**
 * Detects the format from the content, and reads the text. The declared format is only tried before the other general
 * ones. If no format recognises the text, the declared one (or else CSV) reads it, so that the error is specific.
 *
 * Almost any text could be a list of names, so that reading comes last, and only if the other finds no named job.
 */
export function readAnyFormat(
  text: string,
  declared: FormatName | undefined,
  options: ReadOptions,
): ParsedList & { format: Format } {
  const expected = declared ? [FORMATS[declared]] : [];
  const tools = readsAsUpTo('1.1', options) ? [] : TOOL_FORMATS;
  const candidates = [...new Set([...tools, ...expected, ...Object.values(FORMATS)])];
  const recognised =
    candidates.find((each) => each.recognises(text, options, declared)) ??
    candidates.find((each) => each.resembles?.(text, options));
  const format = recognised ?? expected[0] ?? csv;
  const asBareNames = (): (ParsedList & { format: Format }) | null =>
    MISTAKEN_FOR_NAMES.includes(format) && bareNames.recognises(text, options, declared)
      ? { ...bareNames.read(text, options, declared), format: bareNames }
      : null;
  let list: ParsedList;
  try {
    list = format.read(text, options, declared);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const names = asBareNames();
    if (names) return names;
    const advice = recognised && recognised !== json ? null : adviceOnReport(sampleOf(text));
    if (!advice && recognised && !(error instanceof UnknownFormat)) throw error;
    const known = (options.purpose === 'queue' ? [...KNOWN, bareNames] : KNOWN).map(({ title }) => title);
    throw new Refusal(error.code, `${advice ?? error.message} The known formats are: ${known.join('; ')}.`);
  }
  const hasNamedJob = list.rows.some((row) => groupOf(row, options.by));
  return (hasNamedJob ? null : asBareNames()) ?? { ...list, format };
}
