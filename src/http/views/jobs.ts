import { stringify } from 'csv-stringify/sync';
import type { Job } from '../../scheduling/session.js';
import { decimalToNumber, formatDecimal } from '../../scheduling/decimal.js';
import type { Machines } from '../../scheduling/setup.js';
import type { ListedJob } from '../../sessions/jobs.js';
import { guardFormula } from '../../lists/formula-guard.js';
import type { Job as JobView } from '../schemas/replies.js';

export function jobView(machines: Machines, { seq, name, size, last, side, work }: Job): JobView {
  const loads = machines.sides.map((each) => machines.timeOn(each, work[each]));
  return {
    seq,
    name,
    size: decimalToNumber(size),
    last,
    machine: machines.nameOf(side),
    start: machines.timeOn(side, work[side] - size),
    finish: loads[machines.indexOf(side)]!,
    loads,
  };
}

export function listedJobView(
  machines: Machines,
  job: ListedJob,
): JobView & { optimalMachine: string | null } {
  return { ...jobView(machines, job), optimalMachine: job.optimalSide && machines.nameOf(job.optimalSide) };
}

const COLUMNS = ['seq', 'name', 'size', 'last', 'machine', 'start', 'finish', 'optimalMachine'];

export async function* jobsCsv(
  machines: Machines,
  pages: AsyncIterable<ListedJob[]>,
): AsyncGenerator<string> {
  yield `${COLUMNS.join(',')}\n`;
  for await (const page of pages) {
    const rows = page.map((job) => ({ ...listedJobView(machines, job), size: formatDecimal(job.size) }));
    // Quotes keep outer spaces, and hold a name together for a reader that splits on other marks.
    yield stringify(rows, {
      columns: COLUMNS,
      quoted_match: /[\s;|]/,
      cast: { boolean: String, string: guardFormula },
    });
  }
}
