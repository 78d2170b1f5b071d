// Classifies a failed database call, and words the message for it. A failure is either a fault, which is a problem of
// the database that a client can retry after, or a bug in Lastcall. The two are told apart by the SQLSTATE, the
// five-character code that Postgres gives every error.
import pg from 'pg';
import { causeOf } from '../cause.js';
import { Refusal } from '../refusal.js';
import type { Address } from './connection/address.js';
import { tlsRemedy } from './connection/tls.js';
import { Prisma } from './generated/client.js';
import { StartupTimeout } from './startup-retry.js';

/** Each completes the sentence "The database …". */
const DESCRIPTIONS = {
  down: 'is not answering',
  busy: 'is busy, and has no connection free',
  readOnly: 'is read-only, as a standby is, and stores nothing',
  standbyAway: 'cannot finish a commit, because its synchronous standby is not answering',
  diskFull: 'cannot store more, because its disk is full',
  outOfMemory: 'is out of memory',
  slow: 'took too long, and the statement timeout or an operator ended the call',
  locked: 'kept the call waiting for another transaction, until the lock timeout ended it',
};

/** A fault that has a description, or else the SQLSTATE of the error. */
export type Fault = keyof typeof DESCRIPTIONS | { sqlState: string };

const BY_SQL_STATE: Record<string, Fault> = {
  '25006': 'readOnly',
  '53100': 'diskFull',
  '53200': 'outOfMemory',
  '53300': 'busy',
  '55P03': 'locked',
  '57014': 'slow',
};

/** The SQLSTATE classes that blame the statement: bad data, a violated constraint, bad SQL, or an exceeded limit. */
const BUG_STATES = /^(22|23|42|54)/;

/** The SQLSTATEs of a lost connection, and of a server that is starting or stopping. */
const OUTAGE_STATES = /^(08|57P)/;

/** Returns null if the error is a bug, since a bug says nothing about the database's health. */
export function faultOf(error: unknown): Fault | null {
  if (error instanceof Prisma.PrismaClientValidationError) return null;
  if (error instanceof TypeError || error instanceof RangeError) return null;
  const sqlState = sqlStateOf(error);
  // Without a SQLSTATE, the server never answered. The quoted text is the pool's, when it has no free connection.
  if (!sqlState) return causeOf(error).includes('timeout exceeded when trying to connect') ? 'busy' : 'down';
  if (BUG_STATES.test(sqlState)) return null;
  return OUTAGE_STATES.test(sqlState) ? 'down' : (BY_SQL_STATE[sqlState] ?? { sqlState });
}

interface AdapterError {
  cause?: { originalCode?: string };
}

/** The error is the driver's own, or Prisma has wrapped it once or twice, depending on its kind. */
function sqlStateOf(error: unknown): string | undefined {
  if (error instanceof pg.DatabaseError) return error.code;
  const { meta } = error as { meta?: { driverAdapterError?: AdapterError } };
  return (meta?.driverAdapterError ?? (error as AdapterError)).cause?.originalCode;
}

export function describeFault(fault: Fault): string {
  return `The database ${typeof fault === 'string' ? DESCRIPTIONS[fault] : `failed with SQLSTATE ${fault.sqlState}`}`;
}

export function unavailable(fault: Fault): Refusal {
  return new Refusal(
    'database_unavailable',
    `${describeFault(fault)}. Try again shortly, with the same Idempotency-Key if the request had one.`,
  );
}

/** The error that ends a failed start. It names the database as the driver understood it, without the password. */
export function startupError({ connectionString }: Address, error: unknown): Error {
  const { host, port, database } = new pg.Client({ connectionString });
  const remedy =
    error instanceof StartupTimeout
      ? 'Start again when that is over'
      : (tlsRemedy(error) ?? 'Check DATABASE_URL');
  return new Error(`Cannot use the database at ${host}:${port}/${database}: ${causeOf(error)}. ${remedy}.`, {
    cause: error,
  });
}
