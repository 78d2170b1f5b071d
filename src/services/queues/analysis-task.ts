import { type RoundAnalysis, analyseRound } from '../../queue/round-analysis.js';
import type { RoundRecord } from '../../queue/records.js';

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
