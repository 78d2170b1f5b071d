export interface TextLine {
  number: number;
  text: string;
}

/** Enough to tell a format by. */
export const sampleOf = (text: string): string => text.slice(0, 2 ** 17);

/** The lines that are not blank, trimmed, with any line ending. One at a time, since there may be millions. */
export function* linesOf(text: string): Generator<TextLine> {
  const ending = /\r\n?|\n/g;
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = ending.exec(text);
    const line = text.slice(start, end?.index).trim();
    if (line !== '') yield { number, text: line };
    start = end ? ending.lastIndex : text.length;
  }
}
