export interface TextLine {
  number: number;
  text: string;
}

/** The first 131,072 characters, from which the format is detected. A longer sample would make detection slower. */
export const sampleOf = (text: string): string => text.slice(0, 2 ** 17);

/** Yields the lines that are not blank, trimmed, one at a time since there may be millions. Any line ending works. */
export function* linesOf(text: string): Generator<TextLine> {
  const ending = /\r\n?|\n/g;
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = ending.exec(text);
    const line = text.slice(start, end?.index).trim();
    if (line !== '') yield { number, text: line };
    start = end ? ending.lastIndex : text.length;
  }
}
