// Reads the service's settings from environment variables. docs/operations.md describes each of them.
import { isIP } from 'node:net';
import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { LIMITS } from './limits.js';
import { quote } from './refusal.js';

export interface ApiKey {
  owner: string;
  secret: string;
}

export interface Config {
  host: string;
  port: number;
  /** In a container, the port on the host that leads to `port`. Clients outside know the service by this port. */
  publishedPort: number | null;
  allowedHosts: string[];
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
    keepAliveSeconds: integer('KEEP_ALIVE_SECONDS', 1, 86_400) ?? 72,
    databaseUrl: text('DATABASE_URL'),
    databasePoolSize: integer('DATABASE_POOL_SIZE', 2, 1000) ?? 10,
    dataDir: resolve(text('DATA_DIR') ?? envPaths('lastcall', { suffix: '' }).data),
    apiKeys: readApiKeys(list('API_KEYS')),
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

function checkAddressRange(entry: string): string {
  if (isIP(entry.replace(/\/\d{1,3}$/, ''))) return entry;
  throw new Error(`TRUST_PROXY must list addresses or ranges such as 10.0.0.0/8, but has ${quote(entry)}.`);
}

function readApiKeys(entries: string[]): ApiKey[] {
  const secrets = new Set<string>();
  return entries.map((entry, i) => {
    const [, owner, secret] = /^([^:\s]{1,100}):([!-~]+)$/.exec(entry) ?? [];
    if (!owner || !secret) {
      throw new Error(`API_KEYS entry ${i + 1} must be owner:secret, with no spaces and an ASCII secret.`);
    }
    if (secrets.has(secret)) throw new Error(`API_KEYS entry ${i + 1} repeats an earlier secret.`);
    secrets.add(secret);
    return { owner, secret };
  });
}
