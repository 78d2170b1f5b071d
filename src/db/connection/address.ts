// Reads DATABASE_URL as psql would, and rewrites it so that the driver understands the same.
// The driver ignores what it does not know, so whatever it cannot do is refused here, with the cure.
import { unescape } from 'node:querystring';
import { type Parameters, settleTls } from './tls.js';

export interface Address {
  connectionString: string;
  schema: string;
  requiresChannelBinding: boolean;
}

// `URL` refuses a user or a port with no host.
const SHAPE =
  /^postgres(?:ql)?:\/\/(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?<host>[^/?@]*?)(?::(?<port>\d*))?(?:\/(?<database>[^?#]*))?(?:\?(?<query>[^#]*))?(?:#[^@]*)?$/;

const CURES: Record<string, string> = {
  dbname: 'Put the name in the path, as in postgresql://host/name',
  hostaddr: 'Give the address as the host',
  service: "Put that service's host, user and database in the URL",
  passfile: 'Set PGPASSFILE instead',
  sslpassword: 'Give sslkey a key with no passphrase',
};

/** Demands that the driver cannot keep, each with the values that demand nothing of it. */
const DEMANDS: Record<string, string[]> = {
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

export function readAddress(url: string, env: Parameters = process.env): Address {
  const { database = '', schema = 'public', ...parameters } = readParameters(url);
  refuseUnsupported(parameters, database);
  if (!/^[\w-]{1,63}$/.test(schema)) {
    throw new Error('The schema in DATABASE_URL must be 1 to 63 letters, digits, underscores or hyphens.');
  }
  const { tls, requiresChannelBinding } = settleTls(parameters, env);
  const query = Object.entries({ ...parameters, ...tls }).filter(
    (entry): entry is [string, string] => !!entry[1],
  );
  const connectionString = `postgresql:///${encodeURI(database)}?${new URLSearchParams(query).toString()}`;
  return { connectionString, schema, requiresChannelBinding };
}

/** Every part by its name. The query outranks the rest. */
function readParameters(url: string): Parameters {
  const match = SHAPE.exec(url);
  if (!match || /^[^[,]*:[^,]*$/.test(match.groups!.host!)) {
    throw new Error(
      'DATABASE_URL must look like postgresql://user:password@host:5432/database, with special characters percent-encoded.',
    );
  }
  const { query, ...parts } = match.groups as Parameters;
  const decode = (part = ''): string => unescape(part);
  return {
    user: decode(parts.user),
    password: decode(parts.password),
    host: decode(parts.host).replace(/^\[(.*)\]$/, '$1'),
    port: parts.port,
    ...Object.fromEntries(new URLSearchParams(query)),
    database: decode(parts.database),
  };
}

function refuseUnsupported(parameters: Parameters, database: string): void {
  if (parameters.host?.includes(',')) {
    throw new Error('DATABASE_URL has several hosts. Give one name or proxy that leads to the primary.');
  }
  if (parameters.port && !(Number(parameters.port) <= 65_535)) {
    throw new Error('The port in DATABASE_URL must be a number up to 65535.');
  }
  for (const [name, value] of Object.entries(parameters)) {
    if (!value || (name === 'dbname' && value === database)) continue;
    const cure = DEMANDS[name]?.includes(value) === false ? 'Remove it, if you can do without' : CURES[name];
    if (cure) throw new Error(`DATABASE_URL has ${name}, which Lastcall cannot honour. ${cure}.`);
  }
}
