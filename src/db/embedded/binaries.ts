// Chooses the Postgres programs for the embedded database, and an account that can run them.
//
// A Postgres that is installed on the machine comes first, since it gets the system's security updates. The build that
// comes from npm (bundled.ts) is the last resort. Postgres refuses to run as root, so under root it runs as `postgres`
// or `nobody`.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { MIN_MAJOR } from '../postgres-version.js';
import { BUNDLED_MAJOR, bundledFolders } from './bundled.js';

const PROGRAMS = ['initdb', 'postgres', 'pg_ctl'] as const;
export type Program = (typeof PROGRAMS)[number];

/** Where packages keep each version off the PATH: Debian, Red Hat, Alpine, SUSE, Homebrew, Postgres.app and Windows. */
const VERSIONED_FOLDERS = [
  { parent: '/usr/lib/postgresql', prefix: '', bin: 'bin' },
  { parent: '/usr', prefix: 'pgsql-', bin: 'bin' },
  { parent: '/usr/libexec', prefix: 'postgresql', bin: '' },
  { parent: '/usr/lib', prefix: 'postgresql', bin: 'bin' },
  { parent: '/opt/homebrew/opt', prefix: 'postgresql@', bin: 'bin' },
  { parent: '/usr/local/opt', prefix: 'postgresql@', bin: 'bin' },
  { parent: '/Applications/Postgres.app/Contents/Versions', prefix: '', bin: 'bin' },
  { parent: 'C:\\Program Files\\PostgreSQL', prefix: '', bin: 'bin' },
];

export interface Account {
  uid: number;
  gid: number;
}

export interface Binaries {
  path: (program: Program) => string;
  /** The account to run the programs as, or null for the account of this process. */
  account: Account | null;
  env: NodeJS.ProcessEnv;
}

/** Files can be opened only by the major version that made them, so `major` must be given for an existing cluster. */
export function findBinaries(major?: number): Binaries {
  const account = process.getuid?.() === 0 ? unprivilegedAccount() : null;
  const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C' };
  for (const folder of candidateFolders(major, account !== null)) {
    const binaries: Binaries = { path: (program) => join(folder, program), account, env };
    const found = majorOf(binaries);
    if (major === undefined ? found >= MIN_MAJOR : found === major) return binaries;
  }
  const where = account ? 'that an account other than root can run' : 'that runs here';
  throw new Error(
    major === undefined
      ? `there is no Postgres ${MIN_MAJOR} or later ${where}. Install one, or set DATABASE_URL`
      : `its files are from Postgres ${major}, and there is no Postgres ${major} ${where}. Install that version, or put it on the PATH`,
  );
}

/** The PATH in its order, then the other installed versions from the newest, and then the bundled build. */
function* candidateFolders(major: number | undefined, isRoot: boolean): Generator<string> {
  yield* (process.env.PATH ?? '').split(delimiter).filter(isAbsolute);
  for (const { parent, prefix, bin } of VERSIONED_FOLDERS.filter((each) => existsSync(each.parent))) {
    const names = readdirSync(parent).filter((name) => new RegExp(`^${prefix}\\d+$`).test(name));
    const newestFirst = names.sort((a, b) => Number(b.slice(prefix.length)) - Number(a.slice(prefix.length)));
    yield* newestFirst.map((name) => join(parent, name, bin));
  }
  if (major === undefined || major === BUNDLED_MAJOR) yield* bundledFolders(isRoot);
}

/** Returns NaN unless all the programs are there, the account can run them, and they are a release and not a beta. */
function majorOf({ path, account, env }: Binaries): number {
  const suffix = process.platform === 'win32' ? '.exe' : '';
  if (!PROGRAMS.every((program) => existsSync(path(program) + suffix))) return NaN;
  const { stdout } = spawnSync(path('postgres'), ['--version'], {
    ...account,
    env,
    cwd: '/',
    encoding: 'utf8',
  });
  return Number(/\(PostgreSQL\) (\d+)\.\d/.exec(stdout ?? '')?.[1]);
}

function unprivilegedAccount(): Account {
  for (const name of ['postgres', 'nobody']) {
    const id = (flag: string): number => Number(execFileSync('id', [flag, name], { stdio: 'pipe' }));
    try {
      return { uid: id('-u'), gid: id('-g') };
    } catch {
      // This system has no such account, so try the next name.
    }
  }
  throw new Error(
    'Postgres cannot run as root, and there is no account named postgres or nobody. Set DATABASE_URL',
  );
}
