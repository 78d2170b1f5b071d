// Decodes bytes into text. Spreadsheets and Windows tools often save UTF-16 or Windows-1252 without saying so, so the
// encoding is detected where it is not declared.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { quote, Refusal } from '../refusal.js';
import type { ListFile } from './format.js';
import { BINARY_FILE_MESSAGE } from './unreadable.js';

const OPENING_BRACE = 0x7b;

/**
 * Decodes a request's body or a file. A byte-order mark overrides the declared charset. With neither, the text is
 * taken to be UTF-16 if it has many NULs, UTF-8 if it is valid as such, and otherwise Windows-1252.
 */
export function decodeText(bytes: Buffer, charset: string | undefined): string {
  // A fast path for JSON in UTF-8, which nearly every request is.
  if (charset === 'utf-8' && bytes[0] === OPENING_BRACE && isUtf8(bytes)) return bytes.toString();

  const encoding = encodingFromSignature(bytes) ?? charset ?? guessEncoding(bytes);
  if (!iconv.encodingExists(encoding)) {
    throw new Refusal(
      'unsupported_media_type',
      `The charset ${quote(String(charset))} is unknown. Send UTF-8.`,
    );
  }
  const isBroken = /^utf-?8$/i.test(encoding)
    ? !isUtf8(bytes)
    : /^utf-?16/i.test(encoding) && bytes.length % 2 === 1;
  if (isBroken) {
    throw new Refusal('malformed_request', `The text is not valid ${encoding}. Save it as UTF-8.`);
  }
  return iconv.decode(bytes, encoding);
}

/** Decodes a job list, which may also name its encoding in an XML declaration. A guess of Windows-1252 gets a note. */
export function decodeFile(file: ListFile): {
  text: string;
  notes: string[];
} {
  const bytes = Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length);
  // Two labels are ignored if the bytes are valid UTF-8: the charset of JSON, since clients send their default
  // whatever the content, and the XML declaration, which stays in a file that is saved again in another encoding.
  const isJson = file.format === 'json' || file.format === 'json-lines';
  const labelled = isUtf8(bytes) ? (isJson ? undefined : file.charset) : (file.charset ?? xmlCodePage(bytes));
  const known = encodingFromSignature(bytes) ?? labelled;
  const encoding = known ?? guessEncoding(bytes);
  const isGuess = !known && encoding === 'windows-1252';
  return {
    text: decodeText(bytes, encoding),
    notes: isGuess ? ['The file is not UTF-8, and was read as Windows-1252.'] : [],
  };
}

function xmlCodePage(bytes: Buffer): string | undefined {
  return /^<\?xml[^>]* encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200))?.[1];
}

/**
 * The encoding that a byte-order mark shows, if there is one. Refuses files that start like a workbook or an archive.
 */
function encodingFromSignature(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (start.startsWith('fffe') || start.startsWith('feff')) return 'utf-16';
  if (start === '504b0304' || start === 'd0cf11e0') {
    throw new Refusal(
      'malformed_request',
      `${BINARY_FILE_MESSAGE}: a workbook or an archive. Save the sheet as CSV.`,
    );
  }
  if (start.startsWith('1f8b')) {
    throw new Refusal(
      'malformed_request',
      `${BINARY_FILE_MESSAGE}: gzip. Unpack it, or post it with "Content-Encoding: gzip".`,
    );
  }
  return undefined;
}

/**
 * Signs that text is not Windows-1252: a byte that it does not define, four non-ASCII bytes in a row (probably a word
 * in another script), or a common UTF-8 sequence.
 */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|\xe2\x80/;

function guessEncoding(bytes: Buffer): string {
  const start = bytes.subarray(0, 200);
  if (start.filter((byte) => byte === 0).length > start.length / 4) return 'utf-16';
  if (isUtf8(bytes)) return 'utf-8';

  const text = bytes.toString('latin1');
  const foreignBytes = NOT_WESTERN.exec(text);
  if (!foreignBytes) return 'windows-1252';
  let row = 1;
  for (let i = 0; i < foreignBytes.index; i++) if (text[i] === '\n') row++;
  throw new Refusal(
    'invalid_row',
    `Row ${row}: the file is not UTF-8, and this row does not look like Windows-1252. ` +
      'Save it as UTF-8, or post it with its encoding, as in "Content-Type: text/csv; charset=windows-1251".',
  );
}
