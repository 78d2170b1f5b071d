// Starts and stops one replica of the service: the embedded Postgres if it needs one, the services, and the HTTP
// server.
import type { AddressInfo } from 'node:net';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { causeOf } from './cause.js';
import type { Config } from './config.js';
import { Database } from './db/database.js';
import { EmbeddedPostgres } from './db/embedded/embedded-postgres.js';
import { buildApp } from './http/app.js';
import { Services } from './services/services.js';

/**
 * How long requests in flight get to finish at shutdown. If it is raised to 30 s, Kubernetes by default kills the
 * process first.
 */
const DRAIN_MS = 20_000;

export interface Server {
  url: string;
  stop: () => Promise<void>;
}

/**
 * Starts the parts in order, and returns a `stop` that stops them in reverse. If the start fails or is aborted, the
 * parts that had started are stopped, and the error names the cause.
 */
export async function startServer(config: Config, log: Logger, signal?: AbortSignal): Promise<Server> {
  const cleanups: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  };

  try {
    let databaseUrl = config.databaseUrl;
    let isDiskFull: (() => boolean) | undefined;
    if (databaseUrl === null) {
      const postgres = await EmbeddedPostgres.start(config.dataDir, log, signal);
      cleanups.push(() => postgres.stop());
      databaseUrl = postgres.url;
      isDiskFull = () => postgres.cluster.isDiskFull();
    }

    const services = new Services(
      new Database(databaseUrl, config.databasePoolSize, log, isDiskFull),
      config.solverTimeLimitMs,
      log,
      config.retentionDays,
    );
    cleanups.push(() => services.stop());
    await services.start(signal);

    const app = await buildApp(config, services, log);
    cleanups.push(() => drain(app, services));
    const url = await listen(app, config);
    services.db.uptime.begin();
    if (config.apiKeys.length === 0 && !isLoopback(app.server.address() as AddressInfo)) {
      log.warn(
        `Listening on ${config.host} with no API_KEYS: anyone who can reach it can read and delete every session`,
      );
    }
    return { url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Returns a URL at which a client on this machine can reach the server. */
async function listen(app: FastifyInstance, { host, port }: Config): Promise<string> {
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (error) {
    throw new Error(`Cannot listen on ${host}:${port}: ${causeOf(error)}. Set another HOST or PORT.`, {
      cause: error,
    });
  }
  return `http://${hostInUrl(host)}:${(app.server.address() as AddressInfo).port}`;
}

function hostInUrl(host: string): string {
  if (host === '0.0.0.0' || host === '::') return 'localhost';
  return host.includes(':') ? `[${host}]` : host;
}

/** Stops accepting connections, answers the long polls at once, and lets the other requests in flight finish. */
async function drain(app: FastifyInstance, services: Services): Promise<void> {
  services.endWaits();
  // Node closes only the connections that are idle when closing begins. Those that become idle later would stay open.
  const idleCloser = setInterval(() => app.server.closeIdleConnections(), 100);
  const deadline = setTimeout(() => app.server.closeAllConnections(), DRAIN_MS);
  await app.close();
  clearInterval(idleCloser);
  clearTimeout(deadline);
}

function isLoopback({ address }: AddressInfo): boolean {
  return address === '::1' || /^(::ffff:)?127\./.test(address);
}
