// Measures, shortens and wraps a chart's text so that it fits a given width. Charts are also drawn on the server, where
// there is no font to measure, so widths are estimates for Helvetica. Widths and font sizes are in pixels.

function widthInEms(character: string): number {
  if (/[ijlftrI.,:;'!|/()[\] -]/.test(character)) return 0.32;
  if (/[mwMW@%]/.test(character)) return 0.92;
  if (/\p{Lu}/u.test(character)) return 0.72;
  // Characters from U+2000 up include CJK and emoji, which are about square.
  return character < '\u2000' ? 0.57 : 1.1;
}

export function widthOf(content: string, fontSize: number): number {
  return fontSize * Array.from(content).reduce((sum, character) => sum + widthInEms(character), 0);
}

/**
 * Fits text by replacing its middle with "…", since names often differ only at the end. Returns an empty string if
 * fewer than 8 characters would be left.
 */
export function shorten(content: string, maxWidth: number, fontSize: number): string {
  if (widthOf(content, fontSize) <= maxWidth) return content;
  const characters = Array.from(content);
  for (
    let kept = Math.min(characters.length - 1, Math.floor(maxWidth / (0.32 * fontSize)));
    kept >= 8;
    kept--
  ) {
    const cut = characters.toSpliced(kept >> 1, characters.length - kept, '…').join('');
    if (widthOf(cut, fontSize) <= maxWidth) return cut;
  }
  return '';
}

/**
 * Fits a job's name. A test such as "tests/api.py::Login::test_ok" first loses its path and class, leaving "test_ok".
 */
export function jobLabel(name: string, maxWidth: number, fontSize: number): string {
  if (widthOf(name, fontSize) <= maxWidth) return name;
  return shorten(name.split(/::|\//).at(-1) || name, maxWidth, fontSize);
}

/** Breaks a sentence into lines at its spaces. */
export function wrap(sentence: string, maxWidth: number, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(longer, fontSize) <= maxWidth) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * Shortens names so that they can still be told apart. A name that is too wide keeps only the characters around the
 * positions where it first differs from each other name, with as many on either side as fit. For example,
 * "ci-runner-17-linux" and "ci-runner-18-linux" may become "…er-17-lin…" and "…er-18-lin…".
 */
export function distinctLabels(names: string[], maxWidth: number, fontSize: number): string[] {
  const characterLists = names.map((name) => Array.from(name));
  return characterLists.map((own, i) => {
    if (widthOf(names[i]!, fontSize) <= maxWidth) return names[i]!;
    const differences = [
      ...new Set(characterLists.filter((other) => other !== own).map((other) => firstDifference(own, other))),
    ];
    const distances = own.map((_, at) =>
      Math.min(...differences.map((difference) => Math.abs(at - difference))),
    );
    const keepWithin = (radius: number): string =>
      own
        .map((character, at) => (distances[at]! <= radius ? character : '…'))
        .join('')
        .replace(/…+/g, '…');
    let radius = 0;
    while (radius < own.length && widthOf(keepWithin(radius + 1), fontSize) <= maxWidth) radius++;
    return shorten(keepWithin(radius), maxWidth, fontSize) || keepWithin(radius);
  });
}

/** The first index at which the names differ, or the last index of `own` if `other` starts with all of `own`. */
function firstDifference(own: string[], other: string[]): number {
  const at = own.findIndex((character, i) => character !== other[i]);
  return at < 0 ? own.length - 1 : at;
}

/** The heading of the best known schedule, which says whether the search proved it optimal. */
export function bestLabel(status: string | null): string {
  return status === 'optimal' ? 'Optimal' : 'Best found, not proved';
}
