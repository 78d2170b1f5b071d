// `lastcall split` divides a list of jobs among runners by their timings. It prints the whole plan, or the names of one
// runner's part (its shard). The plan is that of POST /v1/plans, but needs no server and no database.
import { codeOf } from '../../cause.js';
import { formatNumber } from '../../number-format.js';
import { planView, type PlanView, summarizePlan } from '../../plans/plan-view.js';
import { makePlan } from '../../plans/plan.js';
import { namesText, requirePrintable, shardsOf } from '../../plans/shards.js';
import { describeShard, printMessage } from '../messages.js';
import { HELP, readFlags, type SplitFlags } from './flags.js';
import { readInput } from './input.js';

export async function split(args: string[]): Promise<void> {
  const flags = readFlags(args);
  if (!flags) return print(`${HELP}\n`);
  const { machines, shard, effort, output } = flags;
  const list = await readInput(flags);
  const printsNames = output === 'lines' || output === 'nul';
  if (printsNames) requirePrintable(list, output === 'lines' ? 'Add -0, or use --json.' : null);

  const plan = makePlan({ model: machines.model, sizes: list.sizes, names: list.names, effort });
  const view = planView(machines, plan, list, shard);
  // Everything that can fail happens before any output, so that an error leaves standard output empty.
  if (flags.svg !== undefined) await (await import('./draw-plan.js')).drawPlan(flags.svg, machines, plan);
  for (const note of list.notes) printMessage(note);
  if (shard !== undefined) printMessage(`${describeShard(plan, shard)}.`);

  if (output === 'json') return print(`${JSON.stringify(view)}\n`);
  if (output === 'table') return print(formatTable(flags, view));
  const jobs = shardsOf(plan)[shard!]!;
  if (jobs.length === 0)
    printMessage('This shard is empty. Use xargs -r, or your runner may run every test.');
  return print(namesText(jobs, output === 'nul' ? '\0' : '\n'));
}

/**
 * Writes to standard output, and resolves once the text is flushed, however slow the pipe. It is not an error if the
 * reader closes the pipe early, as `head` does.
 */
function print(text: string): Promise<void> {
  process.stdout.on('error', () => {});
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => (error && codeOf(error) !== 'EPIPE' ? reject(error) : resolve()));
  });
}

function formatTable({ machines: { model } }: SplitFlags, { machines, optimum }: PlanView): string {
  const header = ['machine', 'speed', 'jobs', 'load'];
  const rows = [
    header,
    ...machines.map(({ name, speed, jobs, load }) => [
      name,
      formatNumber(speed),
      String(jobs.length),
      formatNumber(load),
    ]),
  ];
  const widths = header.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padStart(widths[column]!)).join('  '));
  return `${lines.join('\n')}\n\n${summarizePlan(model.objective, optimum)}\n`;
}
