// Builds the SQL that reads and writes the four kinds of record of queue/records.ts: rounds, workers, leases and job
// statuses. Each kind has a table, with a column for each field, plus `queue_id` and the `version` of the queue that
// last wrote the row. Records travel as JSON arrays in both directions, so one statement handles any number of them.
import type { Changes } from '../../../queue/records.js';

export type RecordKind = Exclude<keyof Changes, 'machines'>;

/** The SQL type of each field. The first field of each kind is its key within a queue. */
const FIELDS: { [Kind in RecordKind]: Record<keyof Changes[Kind][number], string> } = {
  rounds: {
    number: 'int',
    startedAt: 'float8',
    expectsAbsent: 'bool',
    firstLeaseAt: 'float8',
    finishedAt: 'float8',
    verdict: 'jsonb',
  },
  workers: {
    number: 'int',
    id: 'uuid',
    round: 'int',
    machine: 'int',
    maxJobs: 'int',
    state: 'text',
    joinedAt: 'float8',
    aliveUntil: 'float8',
    key: 'text',
    fingerprint: 'text',
    crossCheck: 'bool',
    resume: 'bool',
    rerunAll: 'bool',
    command: 'text',
    lastGoodLease: 'int',
    failedInARow: 'int',
    isBroken: 'bool',
    hasVerdict: 'bool',
  },
  leases: {
    number: 'int',
    round: 'int',
    worker: 'int',
    machine: 'int',
    jobs: 'int[]',
    isBackup: 'bool',
    state: 'text',
    startedAt: 'float8',
    endedAt: 'float8',
    report: 'jsonb',
  },
  jobStatuses: {
    job: 'int',
    round: 'int',
    state: 'text',
    lease: 'int',
    losses: 'int',
    machine: 'int',
    start: 'float8',
    finish: 'float8',
    failedIn: 'int[]',
    failedBackup: 'int',
    avoid: 'int',
    evidence: 'text',
    revisions: 'int',
    attempts: 'int',
    message: 'text',
    failedBefore: 'bool',
    flaky: 'bool',
  },
};

export const RECORD_KINDS = Object.keys(FIELDS) as RecordKind[];

const TABLES: Record<RecordKind, string> = {
  rounds: 'queue_rounds',
  workers: 'queue_workers',
  leases: 'queue_leases',
  jobStatuses: 'queue_standings',
};

/** The columns whose name is not their field's name in snake case. */
const IRREGULAR_COLUMNS: Record<string, string> = { aliveUntil: 'heard_until' };

function columnOf(field: string): string {
  return IRREGULAR_COLUMNS[field] ?? field.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

/** An SQL expression for a JSON array of the records of queue $1 that satisfy `condition`, sorted by their keys. */
export function recordsAsJson(schema: string, kind: RecordKind, condition: string): string {
  const fields = Object.keys(FIELDS[kind]);
  return `(SELECT coalesce(json_agg(record ORDER BY ${fields[0]}), '[]') FROM (
    SELECT ${fields.map((field) => `${columnOf(field)} AS "${field}"`).join(', ')}
    FROM ${schema}.${TABLES[kind]} WHERE queue_id = $1 AND ${condition}) AS record)`;
}

/**
 * An SQL statement that stores the records in the JSON parameter `json` for queue $1, at version $2. It is an upsert
 * and not an UPDATE, which would need a join that Postgres might plan badly.
 */
export function upsertFromJson(schema: string, kind: RecordKind, json: string): string {
  const fields = Object.entries(FIELDS[kind]);
  const [key, ...others] = fields.map(([field]) => columnOf(field));
  return `INSERT INTO ${schema}.${TABLES[kind]} (queue_id, version, ${key}, ${others.join(', ')})
    SELECT $1, $2, * FROM json_to_recordset(${json}) AS (${fields.map(([field, type]) => `"${field}" ${type}`).join(', ')})
    ON CONFLICT (queue_id, ${key})
    DO UPDATE SET ${['version', ...others].map((column) => `${column} = excluded.${column}`).join(', ')}`;
}

/** The fields of a job's status that are shown to users, and so are kept when a rerun replaces the status. */
export const SHOWN_STATUS_FIELDS = [
  'job',
  'round',
  'state',
  'lease',
  'losses',
  'machine',
  'start',
  'finish',
  'attempts',
  'message',
  'flaky',
] as const;

/** An SQL statement that stores the replaced statuses in the JSON parameter `json` for queue $1. */
export function insertPastStatuses(schema: string, json: string): string {
  const columns = SHOWN_STATUS_FIELDS.map((field) => `${field} ${FIELDS.jobStatuses[field]}`);
  return `INSERT INTO ${schema}.queue_past_statuses (queue_id, ${SHOWN_STATUS_FIELDS.join(', ')})
    SELECT $1, * FROM json_to_recordset(${json}) AS (${columns.join(', ')})`;
}
