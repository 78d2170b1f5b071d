import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Plan } from '../../plans/plan.js';
import { shardsOf } from '../../plans/shards.js';
import type { Machines } from '../../scheduling/setup.js';
import { csvRows } from './csv.js';

const COLUMNS = ['machine', 'name', 'size'];
const ROWS_PER_TURN = 1000;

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
