// Describes a database's structure twice, from prisma/schema.prisma and from the Postgres catalog, so that a test can
// compare the two. Each description is a sorted list of facts, with one line for each table, column, key and index:
//
//   column jobs.seq integer NOT NULL
//   primary key jobs_pkey on jobs using btree (session_id, seq)
//   foreign key jobs (session_id) references sessions (id) on delete Cascade on update NoAction
//
// Facts use the database's names only, so renaming a model or a field changes nothing while its `@map` stays.
// CHECK constraints, triggers and functions are left out, because a Prisma schema cannot express them.
//
// `prisma migrate diff` makes the same comparison, but has to download Prisma's schema engine. The `prisma` package
// does hold a WebAssembly build of that engine, but not the JavaScript bindings that are needed to call it.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { sql } from '../support/database.js';

/** The Postgres type of each Prisma type, and of the `@db.` attributes in use. `size` is, say, "(3)". */
const POSTGRES_TYPES = {
  BigInt: () => 'bigint',
  Boolean: () => 'boolean',
  Bytes: () => 'bytea',
  DateTime: () => 'timestamp(3) without time zone',
  Decimal: () => 'numeric(65,30)',
  Float: () => 'double precision',
  Int: () => 'integer',
  Json: () => 'jsonb',
  String: () => 'text',
  'db.Decimal': (size) => `numeric${size}`,
  'db.Json': () => 'json',
  'db.SmallInt': () => 'smallint',
  'db.Timestamptz': (size) => `timestamp${size} with time zone`,
  'db.Uuid': () => 'uuid',
};

/** For each of Prisma's types of index, its name in a fact and the suffix of its default name in Postgres. */
const INDEX_TYPES = {
  id: { kind: 'primary key', suffix: 'pkey' },
  unique: { kind: 'unique index', suffix: 'key' },
  normal: { kind: 'index', suffix: 'idx' },
};

/** Prisma's name for each of the catalog's codes for ON DELETE and ON UPDATE. */
const ACTIONS = { a: 'NoAction', r: 'Restrict', c: 'Cascade', n: 'SetNull', d: 'SetDefault' };

const columnFact = ({ table, column, type, notNull, defaultValue }) =>
  `column ${table}.${column} ${type}${notNull ? ' NOT NULL' : ''}` +
  (defaultValue === null ? '' : ` DEFAULT ${defaultValue}`);

const indexFact = ({ type, name, table, definition }) =>
  `${INDEX_TYPES[type].kind} ${name} on ${table} using ${definition}`;

const foreignKeyFact = ({ table, columns, target, targetColumns, onDelete, onUpdate }) =>
  `foreign key ${table} (${columns.join(', ')}) references ${target} (${targetColumns.join(', ')}) ` +
  `on delete ${onDelete} on update ${onUpdate}`;

/** The facts that the text of a Prisma schema declares. */
export async function factsOfSchema(text) {
  const { models, indexes } = await parseSchema(text);
  const modelNamed = (name) => models.find((model) => model.name === name);
  const columnOf = (model, fieldName) => dbNameOf(model.fields.find(({ name }) => name === fieldName));
  const facts = [];

  for (const model of models) {
    const table = dbNameOf(model);
    facts.push(`table ${table}`);
    for (const field of model.fields) {
      if (field.kind !== 'object') {
        // Prisma makes the column of a list nullable, although the field counts as required.
        const [column, notNull] = [dbNameOf(field), field.isRequired && !field.isList];
        facts.push(
          columnFact({ table, column, type: typeOf(field), notNull, defaultValue: defaultOf(field) }),
        );
      } else if (field.relationFromFields.length > 0) {
        const target = modelNamed(field.type);
        facts.push(
          foreignKeyFact({
            table,
            columns: field.relationFromFields.map((name) => columnOf(model, name)),
            target: dbNameOf(target),
            targetColumns: field.relationToFields.map((name) => columnOf(target, name)),
            onDelete: field.relationOnDelete ?? (field.isRequired ? 'Restrict' : 'SetNull'),
            onUpdate: field.relationOnUpdate ?? 'Cascade',
          }),
        );
      }
    }
  }

  for (const { model: modelName, type, dbName, algorithm = 'btree', fields } of indexes) {
    const model = modelNamed(modelName);
    const table = dbNameOf(model);
    const columns = fields.map(({ name }) => columnOf(model, name));
    const name = dbName ?? [table, ...(type === 'id' ? [] : columns), INDEX_TYPES[type].suffix].join('_');
    const keys = columns.map((column, i) => (fields[i].sortOrder === 'desc' ? `${column} DESC` : column));
    facts.push(
      indexFact({ type, name, table, definition: `${algorithm.toLowerCase()} (${keys.join(', ')})` }),
    );
  }
  return facts.sort();
}

const dbNameOf = (modelOrField) => modelOrField.dbName ?? modelOrField.name;

function typeOf({ type, nativeType, isList }) {
  const [name, args] = nativeType ? [`db.${nativeType[0]}`, nativeType[1]] : [type, []];
  if (!POSTGRES_TYPES[name]) throw new Error(`Add the type ${name} to POSTGRES_TYPES.`);
  return POSTGRES_TYPES[name](args.length > 0 ? `(${args.join(',')})` : '') + (isList ? '[]' : '');
}

/** The default that the field's column must have, or null if it must have none. */
function defaultOf({ default: value }) {
  if (value === undefined) return null;
  if (Array.isArray(value)) return `{${value.join(',')}}`;
  if (typeof value !== 'object') return String(value);
  // Prisma's client generates a UUID itself, so the column has no default.
  return value.name === 'uuid' ? null : `${value.name}(${value.args.join(', ')})`;
}

/** Has Prisma parse a schema, by running `prisma generate` on a copy to which dump-models.mjs is added. */
async function parseSchema(text) {
  const cwd = mkdtempSync(join(tmpdir(), 'lastcall-test-'));
  try {
    copyFileSync(new URL('dump-models.mjs', import.meta.url), join(cwd, 'dump-models.mjs'));
    const generator = 'generator dump {\n provider = "node dump-models.mjs"\n output = "models.json"\n}\n';
    writeFileSync(join(cwd, 'schema.prisma'), `${text}\n${generator}`);
    const env = {
      ...process.env,
      PATH: dirname(process.execPath) + delimiter + process.env.PATH,
      // As in scripts/build.mjs, these keep Prisma from downloading its engine and from checking for updates.
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
      CHECKPOINT_DISABLE: '1',
    };
    const args = [
      resolve('node_modules/prisma/build/index.js'),
      'generate',
      '--generator=dump',
      '--no-hints',
    ];
    await promisify(execFile)(process.execPath, args, { cwd, env });
    return JSON.parse(readFileSync(join(cwd, 'models.json'), 'utf8'));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** The facts that hold in the Postgres schema that the URL names. */
export async function factsOfDatabase(url) {
  const query = (select): Promise<Record<string, string>[]> =>
    sql(
      url,
      `WITH tables AS (
         SELECT oid, relname AS "table" FROM pg_class
         WHERE relnamespace = quote_ident(current_schema())::regnamespace
           AND relkind IN ('r', 'p') AND relname <> '_prisma_migrations')
       ${select}`,
    );
  const columnNames = (table, numbers) =>
    `ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = ${table} AND attnum = ANY (${numbers})
           ORDER BY array_position(${numbers}, attnum))`;

  const tables = await query('SELECT "table" FROM tables');
  const columns = await query(
    `SELECT "table", attname AS "column", format_type(atttypid, atttypmod) AS type, attnotnull AS "notNull",
       pg_get_expr(adbin, adrelid) AS "defaultValue"
     FROM tables JOIN pg_attribute ON attrelid = tables.oid
       LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
     WHERE attnum > 0 AND NOT attisdropped`,
  );
  // The definition is all that follows USING, so a WHERE clause or an expression shows as a difference too.
  const indexes = await query(
    `SELECT "table", relname AS name,
       CASE WHEN indisprimary THEN 'id' WHEN indisunique THEN 'unique' ELSE 'normal' END AS type,
       replace(substring(pg_get_indexdef(indexrelid) FROM ' USING (.*)'), '"', '') AS definition
     FROM tables JOIN pg_index ON indrelid = tables.oid JOIN pg_class ON pg_class.oid = indexrelid`,
  );
  const foreignKeys = await query(
    `SELECT "table", ${columnNames('conrelid', 'conkey')} AS columns, confdeltype, confupdtype,
       relname AS target, ${columnNames('confrelid', 'confkey')} AS "targetColumns"
     FROM tables JOIN pg_constraint ON conrelid = tables.oid JOIN pg_class ON pg_class.oid = confrelid
     WHERE contype = 'f'`,
  );
  return [
    ...tables.map(({ table }) => `table ${table}`),
    ...columns.map((column) => columnFact({ ...column, defaultValue: plainDefault(column.defaultValue) })),
    ...indexes.map(indexFact),
    ...foreignKeys.map((key) =>
      foreignKeyFact({ ...key, onDelete: ACTIONS[key.confdeltype], onUpdate: ACTIONS[key.confupdtype] }),
    ),
  ].sort();
}

/** Spells a default as Prisma does: `'[]'::jsonb` becomes `[]`, and `CURRENT_TIMESTAMP` becomes `now()`. */
function plainDefault(expression) {
  if (expression === 'CURRENT_TIMESTAMP') return 'now()';
  return /^'(.*)'::[\w [\]]+$/s.exec(expression ?? '')?.[1].replaceAll("''", "'") ?? expression;
}
