// A session's jobs as the API shows them, in JSON and in CSV. The fields are described in schemas/replies.ts.
import { decimalToNumber, formatDecimal } from '../../scheduling/decimal.js';
import type { Job } from '../../scheduling/job.js';
import { reasonFor } from '../../scheduling/reason.js';
import type { Session } from '../../scheduling/session.js';
import type { Machines } from '../../scheduling/setup.js';
import type { ListedJob } from '../../services/sessions/jobs.js';
import type { ExplainedJob, Job as JobView } from '../schemas/replies.js';
import { csvRows } from './csv.js';

export function jobView(machines: Machines, job: Job): JobView {
  // Work is a sum of sizes, up to and including this job. `ownWork` is that of the job's machine. `allWork` is that
  // of each machine. On more than two machines only some jobs have it, so none of them shows it.
  const { seq, name, size, actualSize, last, machine, placedBy, ownWork, allWork } = job;
  const loads = allWork?.length === 2 ? machines.loadsOf(allWork) : null;
  return {
    seq,
    name,
    size: decimalToNumber(size),
    last,
    machine: machines.nameOf(machine),
    start: machines.timeOn(machine, ownWork - size),
    finish: loads?.[machine] ?? machines.timeOn(machine, ownWork),
    loads,
    pinned: placedBy === 'pin',
    actualSize: actualSize === null ? null : decimalToNumber(actualSize),
  };
}

export function listedJobView(
  machines: Machines,
  job: ListedJob,
): JobView & { optimalMachine: string | null } {
  const optimalMachine = job.optimalMachine === null ? null : machines.nameOf(job.optimalMachine);
  return { ...jobView(machines, job), optimalMachine };
}

export function explainedJobView({ policy, machines }: Session, job: ListedJob): ExplainedJob {
  return { ...listedJobView(machines, job), reason: reasonFor(policy, machines, job) };
}

const COLUMNS = ['seq', 'name', 'size', 'last', 'machine', 'start', 'finish', 'optimalMachine'];

/** Yields the CSV export. Its sizes are exact decimals, whereas JSON rounds them to doubles. */
export async function* jobsCsv(
  { machines, hasActualSizes }: Session,
  pages: AsyncIterable<ListedJob[]>,
): AsyncGenerator<string> {
  const columns = hasActualSizes ? [...COLUMNS, 'actualSize'] : COLUMNS;
  yield `${columns.join(',')}\n`;
  for await (const page of pages) {
    const rows = page.map((job) => ({
      ...listedJobView(machines, job),
      size: formatDecimal(job.size),
      actualSize: job.actualSize === null ? null : formatDecimal(job.actualSize),
    }));
    yield csvRows(columns, rows);
  }
}
