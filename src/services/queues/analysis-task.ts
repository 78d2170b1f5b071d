import { type Hindsight, inHindsight } from '../../queue/hindsight.js';
import type { RoundRecord } from '../../queue/records.js';

export function lookBack({ record, attended }: { record: string; attended: number[] }): Hindsight {
  return inHindsight(JSON.parse(record) as RoundRecord, attended);
}

export const LOOK_BACK = { module: 'services/queues/analysis-task.js', run: lookBack };
