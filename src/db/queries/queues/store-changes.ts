// Writes everything that a batch of requests changed in a queue, with one statement.
import type { MachineState } from '../../../queue/queue-state.js';
import type { JobCounts, OwnChanges } from '../../../queue/records.js';
import type { Transaction } from '../../database.js';
import type { Revision } from './read-state.js';
import { insertPastStatuses, RECORD_KINDS, SHOWN_STATUS_FIELDS, upsertFromJson } from './record-tables.js';

/** The summary that is kept in the queue's own row, so that the queue can be shown without reading its records. */
export interface QueueSummary {
  round: number;
  isFinished: boolean;
  /** Whether the queue uses fields that release 1.2 did not have. */
  isExtended: boolean;
  counts: JobCounts;
  machineStates: MachineState[];
  /** Null keeps the speeds that are already stored. */
  measuredSpeeds: (number | null)[] | null;
  silentSince: number | null;
}

/**
 * Stores the changed records under the new `version`, and updates the summary. The transaction must hold the queue's
 * lock. If a round has finished and the queue has a suite, a pending update for the suite is added to the table
 * `lessons`.
 */
export async function storeChanges(
  transaction: Transaction,
  { id, version }: { id: string; version: number },
  changes: OwnChanges,
  { round, isFinished, isExtended, counts, machineStates, measuredSpeeds, silentSince }: QueueSummary,
): Promise<Revision> {
  const { schema } = transaction;
  const values: unknown[] = [id, version];
  // Adds a parameter to the statement, and returns its placeholder.
  const bind = (value: unknown): string => `$${values.push(value)}`;
  const bindJson = (value: object | null): string => bind(value && JSON.stringify(value));

  const steps = RECORD_KINDS.filter((kind) => changes[kind].length > 0).map(
    (kind) => `${kind} AS (${upsertFromJson(schema, kind, bindJson(changes[kind]))})`,
  );
  if (changes.pastStatuses.length > 0) {
    const json = JSON.stringify(changes.pastStatuses, [...SHOWN_STATUS_FIELDS]);
    steps.push(`past AS (${insertPastStatuses(schema, bind(json))})`);
  }
  const finished = changes.rounds.filter(({ verdict }) => verdict).map(({ number }) => number);
  if (finished.length > 0) {
    steps.push(`lessons AS (
      INSERT INTO ${schema}.lessons (queue_id, round)
      SELECT id, unnest(${bind(finished)}::int[]) FROM ${schema}.queues WHERE id = $1 AND suite IS NOT NULL)`);
  }
  const [stored] = await transaction.queryPrepared<Revision>(
    `WITH ${steps.join(', ')}
     UPDATE ${schema}.queues SET version = $2, changed_at = now(), round = ${bind(round)},
       waiting = ${bind(counts.waiting)}, running = ${bind(counts.running)},
       passed = ${bind(counts.passed)}, failed = ${bind(counts.failed)},
       finished_at = CASE WHEN ${bind(isFinished)} THEN coalesce(finished_at, now()) END,
       extended_version = CASE WHEN ${bind(isExtended)} OR extended_version IS NOT NULL THEN $2::int END,
       machines = coalesce(${bindJson(changes.machines)}, machines), machine_states = ${bind(machineStates)},
       measured_speeds = coalesce(${bindJson(measuredSpeeds)}, measured_speeds), silent_since = ${bind(silentSince)}
     WHERE id = $1 RETURNING version, write_id AS "writeId"`,
    values,
  );
  return stored!;
}
