import type { AddressInfo } from 'node:net';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { causeOf } from './cause.js';
import type { Config } from './config.js';
import { Database } from './db/database.js';
import { EmbeddedPostgres } from './db/embedded/embedded-postgres.js';
import { buildApp } from './http/app.js';
import { Services } from './services/services.js';

/** Under the 30 seconds after which Kubernetes kills a process. */
const DRAIN_MS = 20_000;

export interface Server {
  url: string;
  stop: () => Promise<void>;
}

/** Starts everything in order. A failure or an abort stops what had started. An error names the cause. */
export async function startServer(config: Config, log: Logger, signal?: AbortSignal): Promise<Server> {
  const cleanups: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  };

  try {
    let databaseUrl = config.databaseUrl;
    if (databaseUrl === null) {
      const postgres = await EmbeddedPostgres.start(config.dataDir, log, signal);
      cleanups.push(() => postgres.stop());
      databaseUrl = postgres.url;
    }

    const services = new Services(
      new Database(databaseUrl, config.databasePoolSize, log),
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

async function listen(app: FastifyInstance, { host, port }: Config): Promise<string> {
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (error) {
    throw new Error(`Cannot listen on ${host}:${port}: ${causeOf(error)}. Set another HOST or PORT.`, {
      cause: error,
    });
  }
  const reachable =
    host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return `http://${reachable}:${(app.server.address() as AddressInfo).port}`;
}

/** Takes no new connections and finishes the requests in flight. */
async function drain(app: FastifyInstance, services: Services): Promise<void> {
  services.endWaits();
  // Node closes only the connections that are idle at the first moment. The others would linger.
  const idleCloser = setInterval(() => app.server.closeIdleConnections(), 100);
  const deadline = setTimeout(() => app.server.closeAllConnections(), DRAIN_MS);
  await app.close();
  clearInterval(idleCloser);
  clearTimeout(deadline);
}

function isLoopback({ address }: AddressInfo): boolean {
  return address === '::1' || /^(::ffff:)?127\./.test(address);
}
