// Reads DATABASE_URL as psql would, and rewrites it so that the driver understands the same.
// The driver ignores what it does not know, so whatever it cannot do is refused here, with the cure.
import { unescape } from 'node:querystring';
import { driverParameters, refuseUnsupported } from './parameters.js';
import { type UrlParameters, resolveTls } from './tls.js';

export interface Address {
  connectionString: string;
  schema: string;
  requiresChannelBinding: boolean;
}

// `URL` refuses a user or a port with no host. A # must not cut off a password, or parameters.
const URL_PATTERN =
  /^postgres(?:ql)?:\/\/(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?<host>[^/?@]*?)(?::(?<port>\d*))?(?:\/(?<database>[^?#]*))?(?:\?(?<query>[^#]*))?(?:#[^@=]*)?$/;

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
  return { connectionString, schema, requiresChannelBinding };
}

/** Every part by its name. The query outranks the rest. */
function readParameters(url: string): UrlParameters {
  const match = URL_PATTERN.exec(url);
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
    // To psql a + is no space.
    ...Object.fromEntries(new URLSearchParams(query?.replaceAll('+', '%2B'))),
    database: decode(parts.database),
  };
}
