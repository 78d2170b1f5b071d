// Names meet where they end in the same segments. Each segment is looked at a few times at most.
import { bucketsOf } from '../group-by.js';

export interface Spelt {
  name: string;
  segments: string[];
}

/** Names from both sides whose last `shared` segments are the same. */
export interface Meeting {
  timed: Spelt[];
  listed: Spelt[];
  shared: number;
}

/** Each name is in one meeting at most: that of the longest tail which it shares with a name still free. */
export function meetByTails(timed: Spelt[], listed: Spelt[]): Meeting[] {
  const tails: Meeting[] = [{ timed, listed, shared: 0 }];
  for (const tail of tails) {
    const nextOf = ({ segments }: Spelt): string | undefined => segments.at(-1 - tail.shared);
    const others = bucketsOf(tail.listed, nextOf);
    for (const [segment, some] of bucketsOf(tail.timed, nextOf)) {
      const alike = segment !== undefined && others.get(segment);
      if (alike) tails.push({ timed: some, listed: alike, shared: tail.shared + 1 });
    }
  }

  const met = new Set<Spelt>();
  return tails
    .slice(1)
    .reverse()
    .flatMap(({ shared, ...sides }) => {
      const [ours, theirs] = [sides.timed, sides.listed].map((side) => {
        const free = side.filter((name) => !met.has(name));
        // A name that is the whole tail outranks those that only end in it.
        const whole = free.filter(({ segments }) => segments.length === shared);
        return whole.length > 0 ? whole : free;
      }) as [Spelt[], Spelt[]];
      if (ours.length === 0 || theirs.length === 0) return [];
      for (const name of [...ours, ...theirs]) met.add(name);
      return [{ timed: ours, listed: theirs, shared }];
    });
}
