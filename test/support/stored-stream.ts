import { expect } from 'vitest';
import { paperAlpha } from './oracle.js';

/**
 * Checks a min-max session at s = 1.5, where α is irrational and doubles decide rightly: no holes, the
 * machines that the paper's algorithm gives for the stored order, and every acknowledged job as it was answered.
 */
export async function expectStoredStreamHolds(api, session, acknowledged = []) {
  const stored = await api.jobsOf(session);
  const alpha = paperAlpha('min-max', 1.5);
  let [m1, m2] = [0, 0];
  for (const [i, { seq, size, last, machine, loads }] of stored.entries()) {
    const slow = !last && m2 + size > alpha * (m1 + 1.5 * size);
    if (slow) m1 += 1.5 * size;
    else m2 += size;
    expect({ seq, machine, loads }).toEqual({ seq: i + 1, machine: slow ? 'slow' : 'fast', loads: [m1, m2] });
  }
  for (const { result: _, ...job } of acknowledged) expect(stored[job.seq - 1]).toMatchObject(job);
  if (acknowledged.length > 0) expect(new Set(acknowledged.map(({ seq }) => seq)).size).toBe(stored.length);
  expect(await api.read(session)).toMatchObject({
    jobCount: stored.length,
    machines: [{ load: m1 }, { load: m2 }],
  });
  return stored;
}
