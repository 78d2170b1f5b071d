import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Plan } from '../../plans/plan.js';
import { shardsOf } from '../../plans/shards.js';
import type { Machines } from '../../scheduling/setup.js';
import { csvRows } from './csv.js';

const COLUMNS = ['machine', 'name', 'size'];

/** How many rows are written before the event loop gets a turn. Raising it delays other requests for longer. */
const ROWS_PER_TURN = 1000;

/** Yields a plan as CSV with one row per job, for all machines or only for the one with the index `onlyMachine`. */
export async function* planCsv(
  machines: Machines,
  plan: Plan,
  onlyMachine: number | undefined,
): AsyncGenerator<string> {
  yield `${COLUMNS.join(',')}\n`;
  for (const [index, shard] of shardsOf(plan).entries()) {
    if (onlyMachine !== undefined && index !== onlyMachine) continue;
    const machine = machines.nameOf(index);
    for (let start = 0; start < shard.length; start += ROWS_PER_TURN) {
      yield csvRows(
        COLUMNS,
        shard.slice(start, start + ROWS_PER_TURN).map((job) => ({ machine, ...job })),
      );
      await nextTurn();
    }
  }
}
