// Reads the finished rounds of queues, and stores their analyses. Apart from getting its analysis, a finished round
// never changes.
import type { RoundAnalysis } from '../../../queue/round-analysis.js';
import type { Verdict } from '../../../queue/records.js';
import type { Reserve } from '../../../heap.js';
import type { Database } from '../../database.js';
import { Prisma } from '../../generated/client.js';
import { readLongText } from '../long-text.js';
import { recordsAsJson } from './record-tables.js';

export interface FinishedRound {
  number: number;
  /** In seconds since the queue was created. */
  finishedAt: number;
  /** The seconds from the round's first lease to its last result. */
  achieved: number;
  verdict: Verdict;
  /** The comparison with the optimum. It is null until it has been requested and computed. */
  analysis: RoundAnalysis | null;
}

export async function findFinishedRound(
  db: Database,
  queueId: string,
  number: number,
): Promise<FinishedRound | null> {
  const row = await db.withPrisma(({ queueRound }) => queueRound.findFirst({ where: { queueId, number } }));
  if (!row?.verdict) return null;
  return {
    number,
    finishedAt: row.finishedAt!,
    achieved: row.finishedAt! - row.firstLeaseAt!,
    verdict: row.verdict as unknown as Verdict,
    analysis: row.analysis as RoundAnalysis | null,
  };
}

/** Returns the `RoundRecord` as JSON text, for a thread to parse, or null if the queue has been deleted. */
export async function readRoundRecord(
  db: Database,
  id: string,
  round: number,
  reserve: Reserve,
): Promise<string | null> {
  const select = `
    SELECT json_build_object(
      'prior', prior, 'machines', machines,
      'jobs', (SELECT json_agg(json_build_object('name', name, 'size', size) ORDER BY job)
               FROM ${db.schema}.queue_jobs WHERE queue_id = $1),
      'leases', ${recordsAsJson(db.schema, 'leases', 'round = $2')}
    )::text AS text FROM ${db.schema}.queues WHERE id = $1`;
  return (await readLongText(db, { select, values: [id, round] }, reserve))?.text ?? null;
}

/** Returns the indices of the machines that joined the round before it finished, in ascending order. */
export async function readAttendedMachines(db: Database, queueId: string, round: number): Promise<number[]> {
  const finished = await db.withPrisma(({ queueRound }) =>
    queueRound.findFirst({ where: { queueId, number: round }, select: { finishedAt: true } }),
  );
  if (!finished?.finishedAt) return [];
  const where = { queueId, round, joinedAt: { lte: finished.finishedAt } };
  const rows = await db.withPrisma(({ queueWorker }) =>
    queueWorker.groupBy({ by: ['machine'], where, orderBy: { machine: 'asc' } }),
  );
  return rows.map(({ machine }) => machine);
}

/**
 * Stores the analysis unless the round already has one, so that every reader sees the same figures. The time of the
 * finish must match too, since the database may have lost the round meanwhile, and another may have its number.
 */
export async function storeAnalysis(
  db: Database,
  queueId: string,
  { number, finishedAt }: FinishedRound,
  analysis: RoundAnalysis,
): Promise<void> {
  const where = { queueId, number, finishedAt, analysis: { equals: Prisma.DbNull } };
  const data = { analysis: analysis as unknown as Prisma.InputJsonObject };
  await db.withPrisma(({ queueRound }) => queueRound.updateMany({ where, data }));
}
