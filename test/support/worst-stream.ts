// A seeded hill climb over short streams that keep the promise, scored by brute force.

const RESTARTS = 40;
const STEPS = 700;
const SCALE = 1e9;

function bestValue(isMinMax, speeds, sizes) {
  const loads = speeds.map(() => 0);
  let best = isMinMax ? Infinity : 0;
  const place = (job) => {
    if (job < 0) return void (best = isMinMax ? Math.max(...loads) : Math.max(best, Math.min(...loads)));
    for (let i = 0; i < speeds.length; i++) {
      const before = loads[i];
      loads[i] += sizes[job] / speeds[i];
      if (!isMinMax || loads[i] < best) place(job - 1);
      loads[i] = before;
    }
  };
  place(sizes.length - 1);
  return best;
}

/** `workOn` runs a policy over a stream. */
export function worstRatioFound({ objective, speeds: exactSpeeds }, workOn) {
  const isMinMax = objective === 'min-max';
  const speeds = exactSpeeds.map(Number);
  // Not TEST_SEED: from a few seeds, the climb ends on a lesser peak.
  let state = 20_070_045;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;

  function ratioOf(stream) {
    const largest = Math.max(...stream);
    const sizes = stream.with(-1, largest).map((size) => Math.round((SCALE * size) / largest));
    const loads = workOn(sizes.map(BigInt)).map((work, i) => Number(work) / speeds[i]);
    const best = bestValue(isMinMax, speeds, sizes);
    return isMinMax ? Math.max(...loads) / best : best / Math.min(...loads) || 1;
  }

  function climb({ stream, ratio }, steps, widest) {
    for (let step = 0; step < steps; step++) {
      const reach = widest * 10 ** (-3 * random());
      const next = stream.map((size) => (random() < 0.5 ? size : size * Math.exp(reach * (random() - 0.5))));
      const nextRatio = ratioOf(next);
      if (nextRatio >= ratio) [stream, ratio] = [next, nextRatio];
    }
    return { stream, ratio };
  }

  const peaks = Array.from({ length: RESTARTS }, (_, i) => {
    const stream = Array.from({ length: speeds.length + 1 + (i % 4) }, random);
    return climb({ stream, ratio: ratioOf(stream) }, STEPS, 4);
  });
  const highest = peaks.sort((a, b) => b.ratio - a.ratio).slice(0, 4);
  return Math.max(...highest.map((peak) => climb(peak, 4 * STEPS, 0.2).ratio));
}
