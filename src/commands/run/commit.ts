// Finds the commit that is checked out. The commit is part of what identifies a build's queue, because a rerun may
// fetch a newer commit under the same build id, and must not inherit the results of the older one.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from '../../cause.js';
import { ciValue } from '../ci-systems.js';

const HASH = /^[\da-f]{40,64}$/;

/**
 * Asks git for the commit. A container often has no git, or a git that refuses a checkout owned by another user, so the
 * second choice is to read the files in .git. If there is no checkout, or no commit in it, the CI system's variable is
 * used. Throws if there is a checkout that cannot be read.
 */
export function currentCommit(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  const git = spawnSync('git', ['rev-parse', '--verify', 'HEAD'], { cwd: folder, env, encoding: 'utf8' });
  if (git.status === 0) return git.stdout.trim();
  const dotGit = findDotGit(resolve(folder));
  try {
    return (dotGit && readHead(dotGit)) ?? ciValue(env, 'commit');
  } catch (error) {
    const gitFailure = causeOf(git.error ?? git.stderr);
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
 * Resolves HEAD without git. Returns undefined on a branch that has no commit yet. It does not read the repository's
 * configuration or run anything from it, so it is safe in a checkout that git distrusts.
 */
function readHead(dotGit: string): string | undefined {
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
  if (commit !== undefined && !HASH.test(commit)) throw new Error('HEAD leads to no commit.');
  return commit;
}

function readPackedRef(commonDir: string, branch: string): string | undefined {
  const lines = readTextIfExists(join(commonDir, 'packed-refs'))?.split('\n');
  return lines?.find((line) => line.endsWith(` ${branch}`))?.split(' ')[0];
}

const readText = (path: string): string => readFileSync(path, 'utf8').trim();

/** Returns undefined if the file is missing. A file that exists but cannot be read is still an error. */
const readTextIfExists = (path: string): string | undefined =>
  statSync(path, { throwIfNoEntry: false }) && readText(path);
