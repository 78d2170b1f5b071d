// Tells a list of names from a broken file of another format. Any line could be a name, so without these checks an
// error page, or a table with a typing mistake, would become a queue of jobs that do not exist.
import { isNameLabel, withoutUnit } from './csv/columns.js';
import { withOneSizePerLine } from './csv/one-line.js';
import { isSize } from './csv/sizes.js';
import { adviceOnMissingTimes } from './csv/tools.js';

/** Lines that no list of names has. They let through names such as `<Button> renders` and `[id].test.ts`. */
const FOREIGN_LINES = [
  // XML or HTML.
  /^<([?!/]|[^>]*$|.*(>$|<\/|=["']))/,
  // JSON, valid or not.
  /^(\{\s*(["'}]|\w+\s*:|$)|"[^"]*"\s*(:|,$)|[\]}],?$)/,
  /^\[(?!\[*[^"'{[\]]+\]+\s*[^\s,\]])/,
  // The dashes under a table's header.
  /^[|: ]*---[-|: ]*$/,
  // Tabs separate columns, and other control characters show a binary file or a terminal's colours.
  /\p{Cc}/u,
];

/** `lines` are the first lines of a file, trimmed and not blank. There must be at least one. */
export function looksLikeAnotherFormat(lines: string[]): boolean {
  const isForeign = (line: string): boolean => FOREIGN_LINES.some((pattern) => pattern.test(line));
  return lines.some(isForeign) || hasTableHeader(lines) || holdsSizes(lines);
}

/** Splits a line as a table or a runtime log would. Delimiters in brackets belong to a test's parameters. */
function cellsOf(line: string): string[] {
  return line
    .replace(/\[[^[\]]*\]|\([^()]*\)/g, (parameters) => parameters.replace(/[,;|:]/g, '_'))
    .split(/[,;|]|(?<![:\d]):(?!:)|:(?=\d+[.,]\d+$)/)
    .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
}

export const hasSizeCell = (line: string): boolean => {
  const cells = cellsOf(line);
  return cells.length > 1 && cells.some(isSize);
};

const isSizeLabel = (label: string): boolean => ['size', 'duration'].includes(withoutUnit(label));

function hasTableHeader(lines: string[]): boolean {
  const [first = '', second] = lines;
  // Colons do not count here, since `test:unit` is a name.
  const labelsOf = (line: string): string[] => line.split(/[,;|]/);
  const labels = labelsOf(first);
  const namesBothColumns = (cells: string[]): boolean => cells.some(isNameLabel) && cells.some(isSizeLabel);
  const words = first.split(/\s+/);
  return (
    (labels.length > 1 && labels.some((label) => isNameLabel(label) || isSizeLabel(label))) ||
    (isSizeLabel(first) && (second === undefined || isSize(second))) ||
    (words.length === 2 && namesBothColumns(words)) ||
    lines.some((line) => namesBothColumns(labelsOf(line)) || adviceOnMissingTimes(line) !== null)
  );
}

/** A few names may hold numbers by chance, so it takes many such lines to make a file of timings. */
function holdsSizes(lines: string[]): boolean {
  const share = (test: (line: string) => boolean): number => lines.filter(test).length / lines.length;
  const withSizeCell = share(hasSizeCell);
  // A whole number after a space does not count, since `shard 1` is a name.
  const endsWithTime = (line: string): boolean => {
    const last = line.slice(line.lastIndexOf(' ') + 1);
    return isSize(last) && /\D/.test(last);
  };
  return (
    withSizeCell >= 0.5 ||
    (withSizeCell > 0 && lines.every((line) => /[,;|]/.test(line))) ||
    share((line) => isSize(line) || withOneSizePerLine(line) !== null) > 0.5 ||
    (lines.length > 1 && lines.every(endsWithTime))
  );
}
