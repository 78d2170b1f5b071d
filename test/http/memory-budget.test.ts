import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MemoryBudget } from '../../src/http/uploads/memory-budget.js';

const MIB = 2 ** 20;

test('however uploads grow, all finish, and together they use at most the budget plus one share', async () => {
  const steps = fc.array(fc.integer({ min: 1, max: 8 }), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.array(steps, { maxLength: 30, size: 'max' }), async (uploads) => {
      const budget = new MemoryBudget(64 * MIB);
      let inUse = 0;
      await Promise.all(
        uploads.map(async (growth, holder) => {
          let share = 0;
          for (const step of growth) {
            share += step;
            await budget.grow(holder, share * MIB);
            inUse += step;
            expect(inUse).toBeLessThanOrEqual(64 + 32);
            await nextTurn();
          }
          inUse -= share;
          budget.release(holder);
        }),
      );
    }),
  );
});

/** A budget in which the holders 0 to 6 have 32 MiB each, and holder 7 has overdrawn. */
async function fullBudget() {
  const budget = new MemoryBudget(256 * MIB);
  for (let holder = 0; holder < 8; holder++) await budget.grow(holder, 32 * MIB);
  return budget;
}

test('a ninth upload of 32 MiB waits, and a waiter that gives up passes its turn to the next', async () => {
  const budget = await fullBudget();
  expect(budget.isBlockingOthers(0)).toBe(false);
  const [leaving, next, last] = ['leaving', 'next', 'last'].map((holder) => budget.grow(holder, 32 * MIB));
  expect([0, 7, 'next'].map((holder) => budget.isBlockingOthers(holder))).toEqual([true, true, false]);
  budget.release('leaving');
  await expect(leaving).rejects.toMatchObject({ name: 'AbortError' });
  budget.release(0);
  await next;
  expect(budget.isWaiting('last')).toBe(true);
  budget.release(7);
  await last;
});

test('the 1,001st waiter is refused at once, and the others after 90 s', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const budget = await fullBudget();
  const waits = Array.from({ length: 1001 }, (_, i) =>
    budget.grow(`waiter ${i}`, 32 * MIB).catch(({ code }) => code),
  );
  expect(await waits[1000]).toBe('overloaded');
  vi.advanceTimersByTime(89_999);
  expect(budget.isWaiting('waiter 999')).toBe(true);
  vi.advanceTimersByTime(1);
  expect(new Set(await Promise.all(waits))).toEqual(new Set(['overloaded']));
});
