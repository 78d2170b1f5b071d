// Decides what happens to each parameter of DATABASE_URL. A parameter is passed to the driver (node-postgres), read by
// Lastcall itself, or refused because the driver cannot honour it. Any other is dropped, with a warning if it is Prisma's.
import { quote } from '../../refusal.js';

/** The parts and query parameters of a database URL, or environment variables, by name. */
export type UrlParameters = Record<string, string | undefined>;

/** The driver gets only these, because a parameter such as `query_timeout` would override Lastcall's own setting. */
const PASSED_TO_DRIVER = [
  'user',
  'password',
  'host',
  'port',
  'options',
  'application_name',
  'fallback_application_name',
  'sslnegotiation',
];

/** address.ts and tls.ts read these. */
const READ_BY_LASTCALL = [
  'schema',
  'ssl',
  'sslmode',
  'sslcert',
  'sslkey',
  'sslrootcert',
  'channel_binding',
  'uselibpqcompat',
];

/** Parameters that the driver does not support, each with what the operator can do instead. */
const REMEDIES: Record<string, string> = {
  dbname: 'Put the name in the path, as in postgresql://host/name',
  hostaddr: 'Give the address as the host',
  service: "Put that service's host, user and database in the URL",
  passfile: 'Set PGPASSFILE instead',
  sslpassword: 'Give sslkey a key with no passphrase',
};

/**
 * Parameters that state a requirement which the driver cannot enforce. Each is accepted only with the values listed,
 * which need no enforcing.
 */
const HARMLESS_VALUES: Record<string, string[]> = {
  gssencmode: ['disable', 'prefer'],
  require_auth: [],
  requirepeer: [],
  requiressl: ['0'],
  ssl_min_protocol_version: ['TLSv1', 'TLSv1.1', 'TLSv1.2'],
  sslcertmode: ['allow'],
  sslcrl: [],
  sslcrldir: [],
  target_session_attrs: ['any', 'primary', 'read-write', 'prefer-standby'],
};

/**
 * Parameters of Prisma's own engine, each with its equivalent. They have always been dropped, and to honour or refuse them
 * now could stop a deployment that works.
 */
const PRISMA_EQUIVALENTS: Record<string, string> = {
  sslaccept:
    'It turns no TLS on. For strict write sslmode=verify-full, and for accept_invalid_certs sslmode=no-verify',
  sslidentity: 'No client certificate is sent. Convert it to PEM, and give the files as sslcert and sslkey',
  connection_limit: 'Set DATABASE_POOL_SIZE instead',
  pool_timeout: 'Lastcall sets its own timeouts',
  socket_timeout: 'Lastcall sets its own timeouts',
};

const KNOWN = [
  ...PASSED_TO_DRIVER,
  ...READ_BY_LASTCALL,
  ...Object.keys(REMEDIES),
  ...Object.keys(HARMLESS_VALUES),
];

/**
 * Matches a timeout inside `options`, such as `-c statement_timeout=1`. Such timeouts are removed, because they would
 * apply from the login until `Connection` has set its own, and a short one could make the service fail to start.
 */
const TIMEOUT_OPTION = /(?<!\S)(-c\s*|--)(statement|lock|transaction|idle[\w-]+session)[_-]timeout=\S*/gi;

export function driverParameters(parameters: UrlParameters): UrlParameters {
  const passed = Object.fromEntries(PASSED_TO_DRIVER.map((name) => [name, parameters[name]]));
  // In `options` alone a + stands for a space, as it does in URLs written for the driver. No server would accept
  // "-c+name=value" as it stands.
  return { ...passed, options: passed.options?.replaceAll('+', ' ').replace(TIMEOUT_OPTION, '') };
}

export function warningsOn(parameters: UrlParameters): string[] {
  return Object.entries(PRISMA_EQUIVALENTS)
    .filter(([name]) => parameters[name])
    .map(([name, equivalent]) => `DATABASE_URL has Prisma's ${name}, which Lastcall ignores. ${equivalent}.`);
}

/** Throws, with the remedy, if the URL asks for something that the driver cannot do. */
export function refuseUnsupported(parameters: UrlParameters, database: string): void {
  if (parameters.host?.includes(',')) {
    throw new Error('DATABASE_URL has several hosts. Give one name or proxy that leads to the primary.');
  }
  if (parameters.port && !(Number(parameters.port) <= 65_535)) {
    throw new Error('The port in DATABASE_URL must be a number up to 65535.');
  }
  if (/[?#]/.test(database)) {
    throw new Error(
      'The database in DATABASE_URL has ? or # in its name, which the driver cannot pass on. Rename it.',
    );
  }
  for (const [name, value] of Object.entries(parameters)) {
    refuseMisspelt(name);
    if (!value || !KNOWN.includes(name) || (name === 'dbname' && value === database)) continue;
    const isUnenforceable = name in HARMLESS_VALUES && !HARMLESS_VALUES[name]!.includes(value);
    const remedy = isUnenforceable ? 'Remove it, if you can do without' : REMEDIES[name];
    if (remedy) throw new Error(`DATABASE_URL has ${name}, which Lastcall cannot honour. ${remedy}.`);
  }
}

/**
 * Refuses a known parameter that is spelt with other capitals or punctuation, as psql does. Neither alternative is
 * safe: ignoring `sslMode` would connect in plain text, and honouring `Schema` would hide the data of a deployment that
 * has stored it in the default schema.
 */
function refuseMisspelt(name: string): void {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
  const intended = KNOWN.find((known) => lettersOf(known) === lettersOf(name));
  if (intended && intended !== name)
    throw new Error(`DATABASE_URL has ${quote(name)}. Spell it ${intended}.`);
}
