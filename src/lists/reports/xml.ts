// Walks the elements of an XML test report with a streaming parser. Reports are often not well-formed, because tools
// copy the tests' output into them without escaping it. Errors that cannot hide a test are tolerated.
import { SaxesParser } from 'saxes';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { type ReadOptions, readsAsUpTo } from '../format.js';

export interface XmlElement {
  tag: string;
  attributes: Partial<Record<string, string>>;
  line: number;
}

/**
 * The parser's errors for colour codes and the like in captured output, and for reports that were joined with `cat`.
 */
const IGNORED_ERRORS = [
  'disallowed character.',
  'malformed character entity.',
  'the string "]]>" is disallowed in char data.',
  'documents may contain only one root.',
];

/** XML declarations are removed: joined reports have one each, and the text has been decoded already. */
const DECLARATION = /\uFEFF?<\?xml\s[^>]{0,200}\?>/g;

/** This parser expands no entity that a document declares, and fetches nothing. */
class ReportParser extends SaxesParser {
  override fail(problem: string): this {
    if (IGNORED_ERRORS.includes(problem)) return this;
    throw new Refusal(
      'malformed_request',
      `Row ${this.line}: this is not well-formed XML: ${problem.slice(0, 100).replace(/\.$/, '')}.`,
    );
  }
}

/**
 * Calls `enter` for each element in document order, and passes it the value that it returned for the parent element.
 * `onText` gets each element's text, but only if failures are being read. Otherwise no text is kept.
 */
export function walkXml<Scope>(
  text: string,
  options: ReadOptions,
  enter: (element: XmlElement, parent: Scope | undefined) => Scope,
  onText: (text: string, scope: Scope | undefined) => void,
): void {
  const open: Scope[] = [];
  const parser = new ReportParser();
  parser.on('opentag', ({ name: tag, attributes }) => {
    const element = { tag, attributes: attributes as XmlElement['attributes'], line: parser.line };
    open.push(enter(element, open.at(-1)));
    if (open.length > LIMITS.xmlDepth)
      throw new Refusal('malformed_request', `The XML is nested more than ${LIMITS.xmlDepth} deep.`);
  });
  parser.on('closetag', () => open.pop());
  if (options.withFailures)
    for (const event of ['text', 'cdata'] as const) parser.on(event, (part) => onText(part, open.at(-1)));
  const xml = text.replace(DECLARATION, '');
  for (const piece of readsAsUpTo('1.1', options) ? [xml] : withAmpersandsEscaped(xml)) parser.write(piece);
  parser.close();
}

/** Text is escaped and parsed in pieces of about this many characters. Raising it makes the temporary copies larger. */
const PIECE_LENGTH = 2 ** 16;
const BARE_AMPERSAND = /&(?!(#\d+|#x[\da-fA-F]+|amp|lt|gt|quot|apos);)/g;
const NO_REFERENCE = /&(?!#?[\w.:-]+;)/g;

/**
 * Yields the text in pieces, with stray ampersands escaped. The parser would otherwise read everything up to the next
 * semicolon as an entity's name, and lose any tests in between.
 */
function* withAmpersandsEscaped(xml: string): Generator<string> {
  // If the document may declare entities, references to them are left alone, so that the parser refuses them.
  const toEscape = /<!DOCTYPE[^[>]{0,500}\[/.test(xml.slice(0, PIECE_LENGTH)) ? NO_REFERENCE : BARE_AMPERSAND;
  for (let start = 0, end = 0; start < xml.length; start = end) {
    end = xml.indexOf('&', start + PIECE_LENGTH);
    if (end < 0) end = xml.length;
    yield xml.slice(start, end).replace(toEscape, '&amp;');
  }
}
