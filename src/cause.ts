/** The message of anything that was thrown, on one line, for quoting in a log or in another error. */
export function causeOf(error: unknown): string {
  // When every address of a host name refuses a connection, Node throws an AggregateError with no message.
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  return (error instanceof Error ? error.message : String(error)).trim().replace(/\s*\n\s*/g, ' ');
}

/** The error's `code`, such as Node's ECONNREFUSED or a SQLSTATE of Postgres, if it has one. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}
