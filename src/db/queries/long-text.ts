import type { Reserve } from '../../heap.js';
import type { Sql } from '../database.js';

/** A text of up to this many bytes is read at the first attempt. Raising it lets more arrive with no reservation. */
const SHORT_BYTES = 2 ** 18;

/** The heap that one byte of text needs: up to two for the string, and one for what is made of it. */
const HEAP_PER_BYTE = 3;

/**
 * Runs a statement that gives at most one row, whose column `text` may be of any length. If the text is long, Postgres
 * first sends only its length, and the statement is run again once there is room for it.
 */
export async function readLongText<Row extends { text: string }>(
  sql: Sql,
  statement: { select: string; otherColumns?: string[]; values: unknown[] },
  reserve: Reserve,
): Promise<Row | null> {
  const { select, otherColumns = [], values } = statement;
  const columns = [
    ...otherColumns,
    'octet_length(text) AS bytes',
    `CASE WHEN octet_length(text) <= $${values.length + 1}::float8 THEN text END AS text`,
  ];
  for (let reserved = 0; ;) {
    const [row] = await sql.query<Row & { bytes: number }>(
      `WITH found AS MATERIALIZED (${select}) SELECT ${columns.join(', ')} FROM found`,
      [...values, Math.max(SHORT_BYTES, reserved)],
    );
    if (!row) return null;
    // The margin lets the text grow a little before the next attempt.
    const wanted = row.text === null ? 1.05 * row.bytes : Math.max(reserved, row.bytes);
    reserve(HEAP_PER_BYTE * (wanted - reserved));
    if (row.text !== null) return row;
    reserved = wanted;
  }
}
