// Fits words into a given number of pixels. No font is at hand, so widths are estimates for Helvetica.

function emsOf(character: string): number {
  if (/[ijlftrI.,:;'!|/()[\] -]/.test(character)) return 0.32;
  if (/[mwMW@%]/.test(character)) return 0.92;
  if (/\p{Lu}/u.test(character)) return 0.72;
  return character < '\u2000' ? 0.57 : 1.1;
}

export function widthOf(words: string, fontSize: number): number {
  return fontSize * Array.from(words).reduce((sum, character) => sum + emsOf(character), 0);
}

/** Cuts from the middle, since names often differ only at the end. Empty if too little would be left. */
export function shorten(words: string, room: number, fontSize: number): string {
  if (widthOf(words, fontSize) <= room) return words;
  const characters = Array.from(words);
  for (let kept = Math.min(characters.length - 1, Math.floor(room / (0.32 * fontSize))); kept >= 8; kept--) {
    const cut = characters.toSpliced(kept >> 1, characters.length - kept, '…').join('');
    if (widthOf(cut, fontSize) <= room) return cut;
  }
  return '';
}

/** A test's name gives up its folders and its class before anything else. */
export function jobLabel(name: string, room: number, fontSize: number): string {
  if (widthOf(name, fontSize) <= room) return name;
  return shorten(name.split(/::|\//).at(-1) || name, room, fontSize);
}

/** Breaks a sentence into lines at its spaces. */
export function wrap(sentence: string, room: number, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(longer, fontSize) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** Shortens each name around the places where it first differs from each of the others. */
export function distinctLabels(names: string[], room: number, fontSize: number): string[] {
  const spelt = names.map((name) => Array.from(name));
  return spelt.map((own, i) => {
    if (widthOf(names[i]!, fontSize) <= room) return names[i]!;
    const forks = [...new Set(spelt.filter((other) => other !== own).map((other) => forkOf(own, other)))];
    const distances = own.map((_, at) => Math.min(...forks.map((fork) => Math.abs(at - fork))));
    const within = (reach: number): string =>
      own
        .map((character, at) => (distances[at]! <= reach ? character : '…'))
        .join('')
        .replace(/…+/g, '…');
    let reach = 0;
    while (reach < own.length && widthOf(within(reach + 1), fontSize) <= room) reach++;
    return shorten(within(reach), room, fontSize) || within(reach);
  });
}

function forkOf(own: string[], other: string[]): number {
  const at = own.findIndex((character, i) => character !== other[i]);
  return at < 0 ? own.length - 1 : at;
}

/** What to call the best schedule, by the status of its optimum. */
export function bestLabel(status: string | null): string {
  return status === 'optimal' ? 'Optimal' : 'Best found, not proved';
}
