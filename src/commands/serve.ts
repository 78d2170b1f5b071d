// The default command: starts the HTTP service, and stops it gracefully on SIGINT, SIGTERM or SIGHUP.
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { readConfig } from '../config.js';
import { createLog } from '../log.js';
import { VERSION } from '../package-info.js';

const HELP = `Usage: lastcall [options]
       lastcall split [FILE…] [options]
       lastcall run [FILE…] [options] -- COMMAND…

Serves online scheduling on unequal machines, with a web page at /ui and Swagger UI at /docs.
"lastcall split" divides a list of tests among runners, with no server: see lastcall split --help.
"lastcall run" runs a CI runner's part of them, from a queue or a split: see lastcall run --help.

Options:
  --host <address>  Where to listen (default: HOST, or 127.0.0.1)
  --port <number>   The port, or 0 for any free one (default: PORT, or 3000)
  -v, --version     Print the version
  -h, --help        Print this help

Environment:
  DATABASE_URL          A Postgres 15 or later. Without it, Lastcall runs its own
  DATABASE_POOL_SIZE    Connections to it (default 10)
  DATA_DIR              Where its own Postgres keeps its files
  API_KEYS              owner:secret,… to require "Authorization: Bearer secret"
  RUNNER_KEYS           The same, for keys that can only do what "lastcall run" needs
  READ_KEYS             The same, for keys that can only make GET requests
  CORS_ORIGINS          Origins whose pages may call the API and embed its charts
  RATE_LIMIT            Requests a second for each owner or address (default off)
  TRUST_PROXY           Addresses or CIDR ranges whose X-Forwarded-For is believed
  ALLOWED_HOSTS         Public names under which a browser may call it with no keys
  PUBLISHED_PORT        The port that a container's host maps to PORT
  KEEP_ALIVE_SECONDS    How long an idle connection stays open (default 72)
  SOLVER_TIME_LIMIT_MS  The search time for a closing session (default 2000)
  RETENTION_DAYS        Delete sessions and queues that ended longer ago (default off)
  LOG_LEVEL             trace, debug, info, warn, error, fatal or silent (default info)`;

const OPTIONS = {
  host: { type: 'string' },
  port: { type: 'string' },
  version: { type: 'boolean', short: 'v' },
  help: { type: 'boolean', short: 'h' },
} as const;

export async function serve(args: string[]): Promise<void> {
  const { values: flags } = parseArgs({ args, options: OPTIONS });
  if (flags.help) return console.log(HELP);
  if (flags.version) return console.log(VERSION);

  const { env } = process;
  const config = readConfig({ ...env, HOST: flags.host ?? env.HOST, PORT: flags.port ?? env.PORT });
  const log = createLog(config.logLevel);

  // The handlers are installed first, because a signal may arrive during startup. They also stay installed, because
  // Ctrl-C can arrive twice: from the terminal, and again from npm.
  const stopping = new AbortController();
  const stopped = once(stopping.signal, 'abort');
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      if (!stopping.signal.aborted) log.info({ signal }, 'Stopping');
      stopping.abort();
    });
  }

  // On a machine with much memory, V8 lets garbage grow to three times the live heap before it collects. This flag
  // makes it collect once the heap has grown by 40%.
  setFlagsFromString('--heap-growing-percent=40');

  const { startServer } = await import('../server.js');
  const server = await startServer(config, log, stopping.signal).catch((error: unknown) => {
    if (!stopping.signal.aborted) throw error;
  });
  if (!server) return;
  // The addresses are printed as plain text on a terminal, or if the log level would hide them. Otherwise they are
  // logged.
  const announce = process.stdout.isTTY || !log.isLevelEnabled('info') ? console.log : log.info.bind(log);
  // In a container, the port to open in a browser is the one that the host publishes.
  const url = config.publishedPort ? `http://localhost:${config.publishedPort}` : server.url;
  announce(`Lastcall is ready. Swagger UI: ${url}/docs`);
  announce(`The web page: ${url}/ui`);

  await stopped;
  await server.stop();
}
