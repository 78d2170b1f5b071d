// What becomes of each parameter of DATABASE_URL: it is read, passed to the driver, dropped or refused.
import { quote } from '../../refusal.js';
import type { UrlParameters } from './tls.js';

/** The driver gets no others, since it would let them outrank our own settings, such as its `query_timeout`. */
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

/** Those that address.ts and tls.ts read. */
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

const REMEDIES: Record<string, string> = {
  dbname: 'Put the name in the path, as in postgresql://host/name',
  hostaddr: 'Give the address as the host',
  service: "Put that service's host, user and database in the URL",
  passfile: 'Set PGPASSFILE instead',
  sslpassword: 'Give sslkey a key with no passphrase',
};

/** Demands that the driver cannot keep, each with the values that demand nothing of it. */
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

const KNOWN = [
  ...PASSED_TO_DRIVER,
  ...READ_BY_LASTCALL,
  ...Object.keys(REMEDIES),
  ...Object.keys(HARMLESS_VALUES),
];

/** In `options`. Each would hold from the login until `Connection` has set its own, and could end the start. */
const TIMEOUT_OPTION = /(?<!\S)(-c\s*|--)(statement|lock|transaction|idle[\w-]+session)[_-]timeout=\S*/gi;

export function driverParameters(parameters: UrlParameters): UrlParameters {
  const passed = Object.fromEntries(PASSED_TO_DRIVER.map((name) => [name, parameters[name]]));
  // The driver has always taken + for a space, and no server takes "-c+name=value".
  return { ...passed, options: passed.options?.replaceAll('+', ' ').replace(TIMEOUT_OPTION, '') };
}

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
    const remedy =
      HARMLESS_VALUES[name]?.includes(value) === false ? 'Remove it, if you can do without' : REMEDIES[name];
    if (remedy) throw new Error(`DATABASE_URL has ${name}, which Lastcall cannot honour. ${remedy}.`);
  }
}

/** As psql does. To ignore `sslMode` would mean plain text, and to honour `Schema` would hide the stored data. */
function refuseMisspelt(name: string): void {
  const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
  const intended = KNOWN.find((known) => lettersOf(known) === lettersOf(name));
  if (intended && intended !== name)
    throw new Error(`DATABASE_URL has ${quote(name)}. Spell it ${intended}.`);
}
