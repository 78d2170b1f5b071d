import { type RoundAnalysis, inHindsight } from '../../queue/round-analysis.js';
import type { RoundRecord } from '../../queue/records.js';

export function lookBack({ record, attended }: { record: string; attended: number[] }): RoundAnalysis {
  return inHindsight(JSON.parse(record) as RoundRecord, attended);
}

export const ANALYSE_ROUND = { module: 'services/queues/analysis-task.js', run: lookBack };
