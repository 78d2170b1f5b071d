// Names meet where they end in the same segments. Each segment is looked at a few times at most.
import { groupBy } from '../group-by.js';

export interface SplitName {
  name: string;
  segments: string[];
}

/** Names from both sides whose last `shared` segments are the same. */
export interface SuffixMatch {
  timed: SplitName[];
  listed: SplitName[];
  shared: number;
}

/** Each name is in one meeting at most: that of the longest tail which it shares with a name still free. */
export function matchBySuffix(timed: SplitName[], listed: SplitName[]): SuffixMatch[] {
  const nodes: SuffixMatch[] = [{ timed, listed, shared: 0 }];
  for (const node of nodes) {
    const nextOf = ({ segments }: SplitName): string | undefined => segments.at(-1 - node.shared);
    const listedBySegment = groupBy(node.listed, nextOf);
    for (const [segment, timedNames] of groupBy(node.timed, nextOf)) {
      const listedNames = segment !== undefined && listedBySegment.get(segment);
      if (listedNames) nodes.push({ timed: timedNames, listed: listedNames, shared: node.shared + 1 });
    }
  }

  const matched = new Set<SplitName>();
  return nodes
    .slice(1)
    .reverse()
    .flatMap(({ shared, ...sides }) => {
      const [timedSide, listedSide] = [sides.timed, sides.listed].map((side) => {
        const free = side.filter((name) => !matched.has(name));
        // A name that is the whole tail outranks those that only end in it.
        const whole = free.filter(({ segments }) => segments.length === shared);
        return whole.length > 0 ? whole : free;
      }) as [SplitName[], SplitName[]];
      if (timedSide.length === 0 || listedSide.length === 0) return [];
      for (const name of [...timedSide, ...listedSide]) matched.add(name);
      return [{ timed: timedSide, listed: listedSide, shared }];
    });
}
