// Each release has a folder here: a database that it made, what it answered from there on, its OpenAPI document
// and, from 20ab07e on, its lastcall.mjs. See scripts/record-release.ts.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { newDatabaseUrl, sql } from '../support/database.js';

export const RELEASES = ['4c5d624', '1de185b', '20ab07e'];
export const RELEASES_WITH_QUEUES = RELEASES.slice(2);

export const recordingOf = (release, file) =>
  readFileSync(new URL(`${release}/${file}`, import.meta.url), 'utf8');

export const runnerOf = (release) =>
  gunzipSync(readFileSync(new URL(`${release}/lastcall.mjs.gz`, import.meta.url)));

/** Restores a release's database into a new schema, and returns that schema's URL. */
export async function restoreDatabase(release) {
  const url = newDatabaseUrl();
  const schema = `"${new URL(url).searchParams.get('schema')}"`;
  await sql(url, recordingOf(release, 'dump.sql').replaceAll(/'released'|\breleased\b/g, schema));
  return url;
}
