// The elements of an XML report, however carelessly its tool wrote what the tests printed.
import { SaxesParser } from 'saxes';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { ReadOptions } from '../format.js';

export interface XmlElement {
  tag: string;
  attributes: Partial<Record<string, string>>;
  line: number;
}

/** Reports hold colour codes in captured output, and get joined with cat. Neither hides a test. */
const IGNORED_ERRORS = [
  'disallowed character.',
  'malformed character entity.',
  'the string "]]>" is disallowed in char data.',
  'documents may contain only one root.',
];

/** Each of several joined reports has one. The text has been decoded already. */
const DECLARATION = /\uFEFF?<\?xml\s[^>]{0,200}\?>/g;

/** It keeps no text, expands no entity that a document declares, and fetches nothing. */
class ReportParser extends SaxesParser {
  override fail(problem: string): this {
    if (IGNORED_ERRORS.includes(problem)) return this;
    throw new Refusal(
      'malformed_request',
      `Row ${this.line}: this is not well-formed XML: ${problem.slice(0, 100).replace(/\.$/, '')}.`,
    );
  }
}

/** Calls `enter` on each element, with what it returned for the element around it. */
export function walkXml<Scope>(
  text: string,
  { asRelease }: ReadOptions,
  enter: (element: XmlElement, parent: Scope | undefined) => Scope,
): void {
  const open: Scope[] = [];
  const parser = new ReportParser();
  parser.on('opentag', ({ name: tag, attributes }) => {
    const element = { tag, attributes: attributes as XmlElement['attributes'], line: parser.line };
    if (open.push(enter(element, open.at(-1))) > LIMITS.xmlDepth)
      throw new Refusal('malformed_request', `The XML is nested more than ${LIMITS.xmlDepth} deep.`);
  });
  parser.on('closetag', () => open.pop());
  const xml = text.replace(DECLARATION, '');
  for (const piece of asRelease ? [xml] : withAmpersandsEscaped(xml)) parser.write(piece);
  parser.close();
}

const PIECE_LENGTH = 2 ** 16;
const BARE_AMPERSAND = /&(?!(#\d+|#x[\da-fA-F]+|amp|lt|gt|quot|apos);)/g;
const NO_REFERENCE = /&(?!#?[\w.:-]+;)/g;

/** The parser would take all up to the next semicolon for a reference, tests included. */
function* withAmpersandsEscaped(xml: string): Generator<string> {
  const toEscape = /<!DOCTYPE[^[>]{0,500}\[/.test(xml.slice(0, PIECE_LENGTH)) ? NO_REFERENCE : BARE_AMPERSAND;
  for (let start = 0, end = 0; start < xml.length; start = end) {
    end = xml.indexOf('&', start + PIECE_LENGTH);
    if (end < 0) end = xml.length;
    yield xml.slice(start, end).replace(toEscape, '&amp;');
  }
}
