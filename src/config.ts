// Reads the service's settings from environment variables. docs/operations.md describes each of them.
import { isIP } from 'node:net';
import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { LIMITS } from './limits.js';
import { quote } from './refusal.js';

/** The variable that lists the keys of each scope. http/guards/auth.ts says what a scope allows. */
const KEY_VARIABLES = { full: 'API_KEYS', runner: 'RUNNER_KEYS', read: 'READ_KEYS' } as const;
export type Scope = keyof typeof KEY_VARIABLES;

export interface ApiKey {
  owner: string;
  secret: string;
  scope: Scope;
}

export interface Config {
  host: string;
  port: number;
  /** In a container, the port on the host that leads to `port`. Clients outside know the service by this port. */
  publishedPort: number | null;
  allowedHosts: string[];
  /** The origins whose pages may call the API, spelt as a browser sends them. */
  corsOrigins: string[];
  keepAliveSeconds: number;
  /** Null means that the service runs its own Postgres, in `dataDir`. */
  databaseUrl: string | null;
  databasePoolSize: number;
  dataDir: string;
  apiKeys: ApiKey[];
  /** Requests a second for each client, or null for no limit. */
  rateLimit: number | null;
  trustedProxies: string[];
  solverTimeLimitMs: number;
  /** How long closed sessions and finished queues are kept, or null to keep them for ever. */
  retentionDays: number | null;
  logLevel: string;
}

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

/**
 * Throws if a setting is invalid, with a message that never repeats a secret. An empty variable counts as unset.
 * DATABASE_URL is checked later, by db/connection/address.ts.
 */
export function readConfig(env: Record<string, string | undefined>): Config {
  const text = (name: string): string | null => env[name]?.trim() || null;
  const integer = (name: string, min: number, max: number): number | null => {
    const value = text(name);
    if (value === null) return null;
    if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
    throw new Error(`${name} must be a whole number from ${min} to ${max}, but is ${quote(value)}.`);
  };
  const list = (name: string): string[] => (text(name)?.split(',') ?? []).map((entry) => entry.trim());

  const logLevel = text('LOG_LEVEL')?.toLowerCase() ?? 'info';
  if (!LOG_LEVELS.includes(logLevel)) {
    throw new Error(`LOG_LEVEL must be one of ${LOG_LEVELS.join(', ')}, but is ${quote(logLevel)}.`);
  }
  return {
    host: text('HOST') ?? '127.0.0.1',
    port: integer('PORT', 0, 65_535) ?? 3000,
    publishedPort: integer('PUBLISHED_PORT', 0, 65_535),
    allowedHosts: list('ALLOWED_HOSTS').map(readHostName),
    corsOrigins: list('CORS_ORIGINS').map(readOrigin),
    keepAliveSeconds: integer('KEEP_ALIVE_SECONDS', 1, 86_400) ?? 72,
    databaseUrl: text('DATABASE_URL'),
    databasePoolSize: integer('DATABASE_POOL_SIZE', 2, 1000) ?? 10,
    dataDir: resolve(text('DATA_DIR') ?? envPaths('lastcall', { suffix: '' }).data),
    apiKeys: readApiKeys(list),
    rateLimit: text('RATE_LIMIT') === 'off' ? null : integer('RATE_LIMIT', 1, 1_000_000),
    trustedProxies: list('TRUST_PROXY').map(checkAddressRange),
    solverTimeLimitMs: integer('SOLVER_TIME_LIMIT_MS', 0, LIMITS.timeLimitMs) ?? 2000,
    retentionDays: readRetention(text('RETENTION_DAYS')),
    logLevel,
  };
}

function readRetention(text: string | null): number | null {
  if (text === null || text === 'off') return null;
  if (/^[\d.]+(e-?\d+)?$/i.test(text) && Number(text) > 0 && Number(text) <= 36_500) return Number(text);
  throw new Error(
    `RETENTION_DAYS must be off, or a number above 0 and at most 36500, but is ${quote(text)}.`,
  );
}

function readHostName(entry: string): string {
  if (/^(\*|[\w-]+(\.[\w-]+)*\.?)$/.test(entry)) return entry.toLowerCase().replace(/\.$/, '');
  throw new Error(
    `ALLOWED_HOSTS must be *, or list names such as ci.example.com with no scheme or port, but has ${quote(entry)}.`,
  );
}

function readOrigin(entry: string): string {
  const url = /^https?:\/\/[^/?#@*]+\/?$/i.test(entry) ? URL.parse(entry) : null;
  if (url) return url.origin;
  throw new Error(
    `CORS_ORIGINS must list origins such as https://dashboard.example.com, with no path or wildcard, but has ${quote(entry)}.`,
  );
}

function checkAddressRange(entry: string): string {
  if (isIP(entry.replace(/\/\d{1,3}$/, ''))) return entry;
  throw new Error(`TRUST_PROXY must list addresses or ranges such as 10.0.0.0/8, but has ${quote(entry)}.`);
}

/** A secret may occur only once in all, since its owner or its scope would otherwise be ambiguous. */
function readApiKeys(entriesOf: (variable: string) => string[]): ApiKey[] {
  const keys: ApiKey[] = [];
  for (const [scope, variable] of Object.entries(KEY_VARIABLES) as [Scope, string][]) {
    for (const [i, entry] of entriesOf(variable).entries()) {
      const [, owner, secret] = /^([^:\s]{1,100}):([!-~]+)$/.exec(entry) ?? [];
      if (!owner || !secret)
        throw new Error(
          `${variable} entry ${i + 1} must be owner:secret, with no spaces and an ASCII secret.`,
        );
      if (keys.some((key) => key.secret === secret))
        throw new Error(`${variable} entry ${i + 1} repeats an earlier secret.`);
      keys.push({ owner, secret, scope });
    }
  }
  return keys;
}
