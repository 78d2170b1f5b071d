import { sql } from './database.js';

/**
 * Copies all of Lastcall's tables, and returns a function that puts their rows back. This takes the database back to
 * an earlier state without closing any connection, so a replica gets no other sign of it.
 */
export async function snapshotOf(url) {
  const tables = (await sql(url, 'SELECT tablename FROM pg_tables WHERE schemaname = current_schema()'))
    .map(({ tablename }) => tablename)
    .filter((name) => !name.startsWith('_'));
  const inOneTransaction = (statementFor) =>
    sql(
      url,
      `BEGIN ISOLATION LEVEL REPEATABLE READ; SET LOCAL session_replication_role = replica;
       ${tables.map(statementFor).join(';')}; COMMIT`,
    );
  await inOneTransaction((table) => `CREATE TABLE _${table} AS TABLE ${table}`);
  const restore = () =>
    inOneTransaction((table) => `DELETE FROM ${table}; INSERT INTO ${table} TABLE _${table}`).catch(
      (error) => {
        // A replica wrote to a row at the same moment.
        if (!['40001', '40P01'].includes(error.code)) throw error;
        return restore();
      },
    );
  return restore;
}
