import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

export function newDatabaseUrl(server = inject('databaseUrl')) {
  const url = new URL(server);
  url.searchParams.set('schema', `Test-${randomUUID()}`);
  return url.href;
}

/** A connection whose search path is the URL's schema. */
export async function connect(url) {
  const client = new pg.Client({ connectionString: url }).on('error', () => {});
  await client.connect();
  await client.query(`SET search_path = "${new URL(url).searchParams.get('schema') ?? 'public'}"`);
  return client;
}

export async function sql(url, text, values = []) {
  const client = await connect(url);
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
