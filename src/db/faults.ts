import { codeOf } from '../cause.js';
import { Refusal } from '../refusal.js';
import { Prisma } from './generated/client.js';

export function unavailable(): Refusal {
  return new Refusal(
    'database_unavailable',
    'The database is not answering. Try again shortly, with the same Idempotency-Key if the request had one.',
  );
}

/** The SQLSTATE classes that blame the statement: bad data, a broken constraint, bad SQL, a limit. */
const OUR_FAULT = /^(22|23|42|54)...$/;

/** Whether a failed call says something about the database's health. The others are bugs. */
export function isOutage(error: unknown): boolean {
  if (error instanceof Prisma.PrismaClientValidationError) return false;
  if (error instanceof TypeError || error instanceof RangeError) return false;
  return !OUR_FAULT.test(sqlStateOf(error) ?? '');
}

interface AdapterError {
  cause?: { originalCode?: string };
}

/** Prisma wraps the driver's error once or twice, depending on its kind. */
function sqlStateOf(error: unknown): string | undefined {
  const { meta } = error as { meta?: { driverAdapterError?: AdapterError } };
  return (meta?.driverAdapterError ?? (error as AdapterError)).cause?.originalCode ?? codeOf(error);
}
