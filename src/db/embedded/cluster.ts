// Creates, starts and stops the embedded Postgres. "Cluster" is Postgres's word for the data folder of one server.
// embedded-postgres.ts decides when to do each of these.
import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { join, parse } from 'node:path';
import { text } from 'node:stream/consumers';
import { causeOf } from '../../cause.js';
import { type Binaries, findBinaries, type Program } from './binaries.js';

const PASSWORD_FILE = 'lastcall.password';

/** Postgres stops when it cannot add 16 MiB to its write-ahead log. Raising this blames the disk for more failures. */
const MIN_FREE_BYTES = 17 * 2 ** 20;

export class Cluster {
  readonly folder: string;
  readonly logFile: string;
  #chosenBinaries: Binaries | undefined;

  constructor(private readonly dataDir: string) {
    this.folder = join(dataDir, 'postgres');
    this.logFile = join(dataDir, 'postgres.log');
  }

  /** Creates the cluster if it is missing, in the version `major` if one is given, and checks that it can be run. */
  async prepare(major?: number): Promise<void> {
    fs.mkdirSync(this.dataDir, { recursive: true, mode: 0o700 });
    if (!fs.existsSync(this.folder)) {
      this.#chosenBinaries = findBinaries(major);
      await this.#create();
    }
    const { account } = this.#binaries;
    if (account && fs.statSync(this.folder).uid !== account.uid) {
      throw new Error(
        `Postgres runs as another user than its files belong to. Run: chown -R ${account.uid} ${this.folder}`,
      );
    }
  }

  get #binaries(): Binaries {
    return (this.#chosenBinaries ??= findBinaries(Number(this.#read('PG_VERSION'))));
  }

  /** The path of the server's program. */
  get program(): string {
    return this.#binaries.path('postgres');
  }

  /** Postgres itself may be unable to say so, because its log is on the same disk. */
  isDiskFull(): boolean {
    try {
      const { bavail, bsize, files, ffree } = fs.statfsSync(this.dataDir);
      return bavail * bsize < MIN_FREE_BYTES || (files > 0 && ffree === 0);
    } catch {
      return false;
    }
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
    const log = fs.openSync(this.logFile, 'a', 0o600);
    const server = this.#spawn(program, this.folder, () => args, { output: log, detached: true });
    fs.closeSync(log);
    server.on('error', (error) => fs.appendFileSync(this.logFile, `${error.message}\n`)).unref();
    return server;
  }

  async shutDown(): Promise<void> {
    if (this.serverInPidFile())
      await this.#run('pg_ctl', this.folder, () => ['stop', '--mode=fast', '--wait']);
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
      await this.#run('initdb', cluster, (path) => [...flags, `--pwfile=${path}/../${PASSWORD_FILE}`]);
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

  async #run(program: Program, folder: string, argsFor: (path: string) => string[]): Promise<void> {
    const child = this.#spawn(program, folder, argsFor, { output: 'pipe', detached: false });
    child.stdout!.resume();
    const [errors] = await Promise.all([text(child.stderr!), once(child, 'exit')]);
    if (child.exitCode !== 0) throw new Error(`${program} failed: ${causeOf(errors)}`);
  }

  /**
   * Starts a Postgres program on the data folder `folder`. `argsFor` gets the path by which the program can reach it.
   *
   * Under root, the folder may lie inside another that Postgres's account cannot enter. So the folder is opened here, and
   * on Linux the program reaches it as its file descriptor 3, which bypasses the parents.
   */
  #spawn(
    program: Program,
    folder: string,
    argsFor: (path: string) => readonly string[],
    { output, detached }: { output: number | 'pipe'; detached: boolean },
  ): ChildProcess {
    const { account, env } = this.#binaries;
    const handles = account && process.platform === 'linux' ? [fs.openSync(folder, 'r')] : [];
    const path = handles.length > 0 ? '/proc/self/fd/3' : folder;
    try {
      return spawn(this.#binaries.path(program), ['-D', path, ...argsFor(path)], {
        ...account,
        env,
        cwd: parse(folder).root,
        detached,
        windowsHide: true,
        stdio: ['ignore', output, output, ...handles],
      });
    } finally {
      for (const handle of handles) fs.closeSync(handle);
    }
  }

  #read(file: string): string {
    return fs.readFileSync(join(this.folder, file), 'utf8');
  }
}
