// Creates, starts and stops the embedded Postgres. "Cluster" is Postgres's word for the data folder of one server.
// embedded-postgres.ts decides when to do each of these.
import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { causeOf } from '../../cause.js';
import { type Binaries, findBinaries } from './binaries.js';

const MAJOR_VERSION = '18';
const PASSWORD_FILE = 'lastcall.password';

export class Cluster {
  readonly folder: string;
  readonly logFile: string;
  readonly #binaries: Binaries = findBinaries();

  constructor(private readonly dataDir: string) {
    this.folder = join(dataDir, 'postgres');
    this.logFile = join(dataDir, 'postgres.log');
  }

  /** Creates the cluster if it is missing, and checks that the installed Postgres can run it. */
  async prepare(): Promise<void> {
    fs.mkdirSync(this.dataDir, { recursive: true, mode: 0o700 });
    if (!fs.existsSync(this.folder)) await this.#create();
    const { account } = this.#binaries;
    if (account && fs.statSync(this.folder).uid !== account.uid) {
      throw new Error(
        `Postgres runs as another user than its files belong to. Run: chown -R ${account.uid} ${this.folder}`,
      );
    }
    const version = this.#read('PG_VERSION').trim();
    if (version !== MAJOR_VERSION)
      throw new Error(`its files are from Postgres ${version}, not ${MAJOR_VERSION}`);
  }

  urlOn(port: number): string {
    return `postgresql://lastcall:${this.#read(PASSWORD_FILE)}@127.0.0.1:${port}/postgres`;
  }

  /**
   * The process id and port that the most recent server wrote to postmaster.pid. That server may have died since. Null
   * if there is no such record, as after a clean shutdown.
   */
  serverInPidFile(): { pid: number; port: number } | null {
    try {
      const [pid, , , port] = this.#read('postmaster.pid').split('\n');
      return port ? { pid: Number(pid), port: Number(port) } : null;
    } catch {
      return null;
    }
  }

  /**
   * Starts the server, without waiting until it is ready. The server gets a process group of its own, so that Ctrl-C
   * reaches only the service, which can then finish its requests before it stops the server.
   */
  launch(port: number, extraSettings: Record<string, string> = {}): ChildProcess {
    const settings = { listen_addresses: '127.0.0.1', port, unix_socket_directories: '', jit: 'off' };
    const flags = Object.entries({ ...settings, ...extraSettings }).map(
      ([name, value]) => `--${name}=${value}`,
    );
    // On Windows, Postgres refuses to run with an administrator's rights, and only pg_ctl can drop them.
    const [program, args] =
      process.platform === 'win32'
        ? (['pg_ctl', ['start', '--wait', '-o', flags.join(' ')]] as const)
        : (['postgres', flags] as const);
    const { path, options } = this.#invocationFor(this.folder);
    const log = fs.openSync(this.logFile, 'a', 0o600);
    const server = spawn(this.#binaries.path(program), ['-D', path, ...args], {
      ...options,
      detached: true,
      windowsHide: true,
      stdio: ['ignore', log, log],
    });
    fs.closeSync(log);
    server.on('error', (error) => fs.appendFileSync(this.logFile, `${error.message}\n`)).unref();
    return server;
  }

  async shutDown(): Promise<void> {
    if (this.serverInPidFile()) await this.#run('pg_ctl', this.folder, ['stop', '--mode=fast', '--wait']);
  }

  /** Builds the cluster in a scratch folder and then renames it, so that a crash never leaves half a cluster. */
  async #create(): Promise<void> {
    const scratch = fs.mkdtempSync(`${this.folder}-`);
    const { account } = this.#binaries;
    const giveToAccount = (path: string): void => {
      if (account) fs.chownSync(path, account.uid, account.gid);
    };
    try {
      // initdb needs an empty folder, so the password file starts beside the cluster and is copied in afterwards.
      const [cluster, passwordFile] = [join(scratch, 'cluster'), join(scratch, PASSWORD_FILE)];
      fs.mkdirSync(cluster);
      fs.writeFileSync(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
      for (const path of [scratch, cluster, passwordFile]) giveToAccount(path);
      const flags = ['--username=lastcall', '--auth=scram-sha-256', '--encoding=UTF8', '--locale=C'];
      await this.#run('initdb', cluster, [...flags, `--pwfile=${join('..', PASSWORD_FILE)}`]);
      fs.writeFileSync(join(cluster, PASSWORD_FILE), fs.readFileSync(passwordFile), {
        mode: 0o600,
        flush: true,
      });
      giveToAccount(join(cluster, PASSWORD_FILE));
      if (!fs.existsSync(this.folder)) fs.renameSync(cluster, this.folder);
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }

  async #run(program: 'initdb' | 'pg_ctl', folder: string, args: string[]): Promise<void> {
    const { path, options } = this.#invocationFor(folder);
    try {
      await promisify(execFile)(this.#binaries.path(program), ['-D', path, ...args], options);
    } catch (error) {
      throw new Error(`${program} failed: ${causeOf((error as { stderr?: string }).stderr || error)}`, {
        cause: error,
      });
    }
  }

  /**
   * The data path and the spawn options with which to run a Postgres program on `folder`.
   *
   * Under root, the folder may lie inside another that Postgres's account cannot enter. The child process changes into
   * the folder before it gives up root, and on Linux it can then reach the folder as /proc/self/cwd, which bypasses the
   * parents.
   */
  #invocationFor(folder: string): { path: string; options: { cwd: string; env: NodeJS.ProcessEnv } } {
    const { account } = this.#binaries;
    const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C' };
    const path = account && process.platform === 'linux' ? '/proc/self/cwd' : folder;
    return { path, options: { cwd: folder, env, ...account } };
  }

  #read(file: string): string {
    return fs.readFileSync(join(this.folder, file), 'utf8');
  }
}
