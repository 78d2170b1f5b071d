// The thread task that compares a finished round with its optimum.
import { analyseRound, type RoundAnalysis } from '../../queue/round-analysis.js';
import type { RoundRecord } from '../../queue/records.js';

/** `record` is a `RoundRecord` as JSON. `attended` lists the machines that joined the round before it finished. */
export function analyseStoredRound({
  record,
  attended,
}: {
  record: string;
  attended: number[];
}): RoundAnalysis {
  return analyseRound(JSON.parse(record) as RoundRecord, attended);
}

export const ANALYSE_ROUND = { module: 'services/queues/analysis-task.js', run: analyseStoredRound };
