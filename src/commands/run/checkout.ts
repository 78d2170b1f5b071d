// Identifies what is checked out. That is part of what identifies a build's queue, because a rerun may fetch a newer
// commit under the same build id, and must not inherit the results of the older one.
//
// A commit that was fetched has the same hash on every runner, and that hash is used. Runners without git can find it,
// and earlier releases of lastcall.mjs use it too, so all of them share a queue.
//
// Jenkins and Bitbucket merge a pull request on each runner instead, and each merge gets a hash of its own. Such a commit
// is identified by its tree, which is the hash of its files. The reflog, git's record of how HEAD has moved, tells the two
// cases apart. A wrong guess can only give runners separate queues, since both hashes differ if the files do.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { inflateSync } from 'node:zlib';
import { causeOf } from '../../cause.js';
import { ciValue } from '../ci-systems.js';

const HASH = /^[\da-f]{40,64}$/;

/** The reflog's messages for a commit that git made by merging or rebasing. A fast-forward makes none. */
const COMBINED =
  /^(merge|pull)\b.*: Merge made by|^commit \(merge\)|^(rebase|pull)\b.*\(pick\):|^cherry-pick: (?!fast-forward)/;

/** `reflog` has a line for each move of HEAD, with the new commit, a space and the message. */
function wasCombinedHere(commit: string, reflog: string[]): boolean {
  return reflog.some((line) => line.startsWith(commit) && COMBINED.test(line.slice(commit.length + 1)));
}

/**
 * Returns the hash of the commit or of its tree. A container often has no git, or a git that refuses a checkout owned by
 * another user, so the second choice is to read the files in .git. If there is no checkout, or no commit in it, the CI
 * system's variable is used. Throws if there is a checkout that cannot be read.
 */
export function checkoutId(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  const git = (...args: string[]): SpawnSyncReturns<string> =>
    spawnSync('git', args, { cwd: folder, env, encoding: 'utf8' });
  const head = git('rev-parse', 'HEAD', 'HEAD^{tree}');
  if (head.status === 0) {
    const [commit = '', tree] = head.stdout.split('\n');
    const reflog = git('log', '--walk-reflogs', '--format=%H %gs', 'HEAD', '--').stdout;
    return wasCombinedHere(commit, reflog.split('\n')) ? tree : commit;
  }
  const dotGit = findDotGit(resolve(folder));
  try {
    return (dotGit && readCheckoutId(dotGit)) ?? ciValue(env, 'commit');
  } catch (error) {
    const gitFailure = causeOf(head.error ?? head.stderr);
    const detail = `Cannot tell which commit is checked out in ${dirname(dotGit!)}. Make "git rev-parse HEAD" work there: ${gitFailure}`;
    throw new Error(detail, { cause: error });
  }
}

function findDotGit(folder: string): string | undefined {
  const path = join(folder, '.git');
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : findDotGit(dirname(folder));
}

/**
 * Finds the id without git. Returns undefined on a branch that has no commit yet. It does not read the repository's
 * configuration or run anything from it, so it is safe in a checkout that git distrusts.
 */
function readCheckoutId(dotGit: string): string | undefined {
  // In a worktree or a submodule, .git is a file that holds the path of the real git folder.
  const gitDir = statSync(dotGit).isFile()
    ? resolve(dirname(dotGit), readText(dotGit).replace(/^gitdir: /, ''))
    : dotGit;
  // A worktree has its own HEAD, but shares the branches of the repository that `commondir` points to.
  const commonDir = resolve(gitDir, readTextIfExists(join(gitDir, 'commondir')) ?? '.');
  if (existsSync(join(commonDir, 'reftable'))) throw new Error('Only git can read a reftable.');

  const head = readText(join(gitDir, 'HEAD'));
  const branch = /^ref: (.+)/.exec(head)?.[1];
  const commit = branch
    ? (readTextIfExists(join(commonDir, branch)) ?? readPackedRef(commonDir, branch))
    : head;
  if (commit === undefined) return undefined;
  if (!HASH.test(commit)) throw new Error('HEAD leads to no commit.');
  return (wasCombinedHere(commit, readReflog(gitDir)) && readTree(commonDir, commit)) || commit;
}

/** In the file, a line has the old commit, the new one, the author and the time, and after a tab the message. */
function readReflog(gitDir: string): string[] {
  const lines = readTextIfExists(join(gitDir, 'logs', 'HEAD'))?.split('\n') ?? [];
  return lines.map((line) => line.replace(/^\S+ (\S+) [^\t]*\t/, '$1 '));
}

/** Git stores a commit that it has just made in a compressed file of its own. Returns undefined if it has been packed since. */
function readTree(commonDir: string, commit: string): string | undefined {
  const path = join(commonDir, 'objects', commit.slice(0, 2), commit.slice(2));
  if (!existsSync(path)) return undefined;
  const [, content = ''] = inflateSync(readFileSync(path)).toString().split('\0');
  return /^tree ([\da-f]+)\n/.exec(content)?.[1];
}

function readPackedRef(commonDir: string, branch: string): string | undefined {
  const lines = readTextIfExists(join(commonDir, 'packed-refs'))?.split('\n');
  return lines?.find((line) => line.endsWith(` ${branch}`))?.split(' ')[0];
}

const readText = (path: string): string => readFileSync(path, 'utf8').trim();

/** Returns undefined if the file is missing. A file that exists but cannot be read is still an error. */
const readTextIfExists = (path: string): string | undefined =>
  statSync(path, { throwIfNoEntry: false }) && readText(path);
