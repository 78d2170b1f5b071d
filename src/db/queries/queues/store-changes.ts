import type { MachineState } from '../../../queue/queue-state.js';
import type { Changes, Counts } from '../../../queue/records.js';
import type { Transaction } from '../../database.js';
import { RECORD_KINDS, upsertFromJson } from './record-tables.js';

/** What the queue's own row shows of its records. */
export interface Summary {
  round: number;
  counts: Counts;
  machineStates: MachineState[];
  /** Null to keep the stored ones. */
  measuredSpeeds: (number | null)[] | null;
  silentSince: number | null;
}

/** For a transaction that holds the queue's lock. A round that finishes becomes a lesson for its suite. */
export async function storeChanges(
  transaction: Transaction,
  { id, version }: { id: string; version: number },
  changes: Changes,
  { round, counts, machineStates, measuredSpeeds, silentSince }: Summary,
): Promise<void> {
  const { schema } = transaction;
  const values: unknown[] = [id, version];
  const given = (value: unknown): string => `$${values.push(value)}`;
  const json = (value: object | null): string => given(value && JSON.stringify(value));

  const steps = RECORD_KINDS.filter((kind) => changes[kind].length > 0).map(
    (kind) => `${kind} AS (${upsertFromJson(schema, kind, json(changes[kind]))})`,
  );
  const finished = changes.rounds.filter(({ verdict }) => verdict).map(({ number }) => number);
  if (finished.length > 0) {
    steps.push(`lessons AS (
      INSERT INTO ${schema}.lessons (queue_id, round)
      SELECT id, unnest(${given(finished)}::int[]) FROM ${schema}.queues WHERE id = $1 AND suite IS NOT NULL)`);
  }
  await transaction.queryPrepared(
    `WITH ${steps.join(', ')}
     UPDATE ${schema}.queues SET version = $2, changed_at = now(), round = ${given(round)},
       waiting = ${given(counts.waiting)}, running = ${given(counts.running)},
       passed = ${given(counts.passed)}, failed = ${given(counts.failed)},
       finished_at = CASE WHEN ${given(counts.waiting + counts.running === 0)} THEN coalesce(finished_at, now()) END,
       machines = coalesce(${json(changes.machines)}, machines), machine_states = ${given(machineStates)},
       measured_speeds = coalesce(${json(measuredSpeeds)}, measured_speeds), silent_since = ${given(silentSince)}
     WHERE id = $1`,
    values,
  );
}
