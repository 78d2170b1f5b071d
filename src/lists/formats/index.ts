import { Refusal } from '../../refusal.js';
import { type Format, type FormatName, type Reading, type ReadOptions, UnknownFormat } from '../format.js';
import { csv } from './csv.js';
import { goTest } from './go-test.js';
import { jsonLines } from './json-lines.js';
import { json } from './json.js';
import { junit } from './junit.js';
import { runtimeLog } from './runtime-log.js';

/** Those with the plainest marks come first. */
const FORMATS: Record<FormatName, Format> = {
  junit,
  'go-test': goTest,
  'json-lines': jsonLines,
  json,
  csv,
  'runtime-log': runtimeLog,
};

const KNOWN = Object.values(FORMATS).map(({ title }) => title);

/** The content decides the format. The declared one only goes first, and explains what nothing can read. */
export function readAnyFormat(
  text: string,
  declared: FormatName | undefined,
  options: ReadOptions,
): Reading & { format: Format } {
  const expected = declared ? [FORMATS[declared]] : [];
  const recognised = [...new Set([...expected, ...Object.values(FORMATS)])].find((each) =>
    each.recognises(text, options, declared),
  );
  const format = recognised ?? expected[0] ?? csv;
  try {
    return { ...format.read(text, options), format };
  } catch (error) {
    if (!(error instanceof (recognised ? UnknownFormat : Refusal))) throw error;
    throw new Refusal(error.code, `${error.message} The known formats are: ${KNOWN.join('; ')}.`);
  }
}
