// Reads DATABASE_URL as psql would, and rewrites it as a URL that means the same to the driver, node-postgres.
//
// The driver silently ignores parameters that it does not know, so it could connect with less security than the
// operator asked for. A URL that asks for something the driver cannot do is therefore refused, with a message that
// gives the remedy. parameters.ts lists the parameters, and tls.ts resolves those that concern TLS.
import { unescape } from 'node:querystring';
import { driverParameters, refuseUnsupported, type UrlParameters, warningsOn } from './parameters.js';
import { resolveTls } from './tls.js';

export interface Address {
  /** The rewritten URL, for the driver. */
  connectionString: string;
  /** The Postgres schema that holds Lastcall's tables. */
  schema: string;
  /** Whether the login must be bound to the TLS channel. See channel-binding.ts. */
  requiresChannelBinding: boolean;
  /** What to tell the operator about parameters that have no effect. */
  warnings: string[];
}

/**
 * Matches postgresql://user:password@host:port/database?query, in which every part is optional.
 *
 * Node's `URL` is not used, because it rejects a user or a port without a host, which psql accepts. It would also take
 * an unescaped # for the start of a fragment, and silently drop the rest of a password or of the parameters.
 */
const URL_PATTERN =
  /^postgres(?:ql)?:\/\/(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?<host>[^/?@]*?)(?::(?<port>\d*))?(?:\/(?<database>[^?#]*))?(?:\?(?<query>[^#]*))?(?:#[^@=]*)?$/;

/** `env` supplies variables such as PGSSLMODE, which fill in what the URL leaves out. */
export function readAddress(url: string, env: UrlParameters = process.env): Address {
  const { database = '', schema = 'public', ...parameters } = readParameters(url);
  refuseUnsupported(parameters, database);
  if (!/^[\w-]{1,63}$/.test(schema)) {
    throw new Error('The schema in DATABASE_URL must be 1 to 63 letters, digits, underscores or hyphens.');
  }
  const { tls, requiresChannelBinding } = resolveTls(parameters, env);
  const query = Object.entries({ ...driverParameters(parameters), ...tls }).filter(
    (entry): entry is [string, string] => !!entry[1],
  );
  const connectionString = `postgresql:///${encodeURI(database)}?${new URLSearchParams(query).toString()}`;
  return { connectionString, schema, requiresChannelBinding, warnings: warningsOn(parameters) };
}

/** Returns every part of the URL by name. A query parameter such as `?host=` overrides the part of the same name. */
function readParameters(url: string): UrlParameters {
  const match = URL_PATTERN.exec(url);
  // A colon that is left in the host means a malformed port, except in an [IPv6] address or in a list of hosts.
  if (!match || /^[^[,]*:[^,]*$/.test(match.groups!.host!)) {
    throw new Error(
      'DATABASE_URL must look like postgresql://user:password@host:5432/database, with special characters percent-encoded.',
    );
  }
  const { query, ...parts } = match.groups as UrlParameters;
  const decode = (part = ''): string => unescape(part);
  return {
    user: decode(parts.user),
    password: decode(parts.password),
    host: decode(parts.host).replace(/^\[(.*)\]$/, '$1'),
    port: parts.port,
    // psql reads a + as a plus sign, while URLSearchParams would read it as a space.
    ...Object.fromEntries(new URLSearchParams(query?.replaceAll('+', '%2B'))),
    database: decode(parts.database),
  };
}
