// From readings to speeds. Most machines are about as fast as expected and some are far off, so a small
// difference is put down to chance, and a clear one is believed in full.
import type { Expectation } from '../records.js';
import type { Reading } from './readings.js';
import { sumOf, weightedMedian } from './statistics.js';

export interface Pace {
  speed: number;
  /** The standard deviation of its logarithm. */
  doubt: number;
}

/** How far a machine is from what was expected, as a logarithm: usually, and if it is a surprise. */
const NEAR = 0.12;
const FAR = 0.7;

/** This part of what a single job claims is doubted. To believe wrongly in a fast machine costs more. */
const SUSPICION_OF_FAST = 0.45;
const SUSPICION_OF_SLOW = 0.3;

/** One surprise makes others likelier. What was expected of a machine counts as so many of its neighbours. */
const WEIGHT_OF_EXPECTED = 2;

/** What the machines share and how each differs depend on each other, and settle in so many passes. */
const PASSES = 3;

interface Judgement {
  /** The logarithm of the speed over the expected one, and its variance. */
  shift: number;
  variance: number;
  surprise: number;
  /** How much the machine says about what all share. */
  weight: number;
}

/** A factor that all readings share belongs to the sizes, and is left out. */
export function pacesOf(expected: Expectation[], readings: (Reading | null)[], far = FAR): Pace[] {
  const spreadOf = (surprise: number): number => surprise * far ** 2 + (1 - surprise) * NEAR ** 2;
  const seen = readings.flatMap((reading, machine) => {
    if (!reading) return [];
    const { speed, surprise } = expected[machine]!;
    const weight = 1 / (reading.variance + spreadOf(surprise));
    return { machine, reading, value: reading.rate - Math.log(speed), weight };
  });
  let [judged, surprises] = [[] as Judgement[], 0];
  const chanceOf = (machine: number): number =>
    (WEIGHT_OF_EXPECTED * expected[machine]!.surprise + surprises) / (WEIGHT_OF_EXPECTED + judged.length);

  let shared = seen.length > 0 ? weightedMedian(seen) : 0;
  for (let pass = 0; pass < PASSES; pass++) {
    judged = seen.map(({ machine, reading, value }) =>
      judge(value - shared, reading, chanceOf(machine), far),
    );
    surprises = sumOf(judged, ({ surprise }) => surprise);
    shared =
      sumOf(judged, ({ weight }, i) => weight * seen[i]!.value) / sumOf(judged, ({ weight }) => weight);
  }

  const paces = expected.map(({ speed }, machine) => ({
    speed,
    doubt: Math.sqrt(spreadOf(chanceOf(machine))),
  }));
  // A reading means something only beside those of others.
  const unseen = 1 / seen.length - 1 / expected.length;
  seen.forEach(({ machine }, i) => {
    const [{ speed, doubt }, { shift, variance }] = [paces[machine]!, judged[i]!];
    paces[machine] = { speed: speed * Math.exp(shift), doubt: Math.sqrt(variance + unseen * doubt ** 2) };
  });
  return paces;
}

/** Bayes' rule for a mixture of two normal distributions, of which the wide one has this `chance`. */
function judge(offset: number, reading: Reading, chance: number, far: number): Judgement {
  const suspicion = offset > 0 ? SUSPICION_OF_FAST : SUSPICION_OF_SLOW;
  const noise = reading.variance + ((suspicion * offset) / reading.witnesses) ** 2;
  const [ifNear, ifFar] = [1 / (noise + NEAR ** 2), 1 / (noise + far ** 2)];
  const oddsOfNear = Math.sqrt(ifNear / ifFar) * Math.exp(((ifFar - ifNear) * offset ** 2) / 2);
  const surprise = chance / (chance + (1 - chance) * oddsOfNear);
  const weight = surprise * ifFar + (1 - surprise) * ifNear;
  const [believed, between] = [Math.max(0, 1 - noise * weight), offset * noise * (ifNear - ifFar)];
  const variance = believed * noise + surprise * (1 - surprise) * between ** 2;
  return { shift: believed * offset, variance, surprise, weight };
}
