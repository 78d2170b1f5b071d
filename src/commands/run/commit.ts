// Which commit is checked out. A rerun may fetch a newer one under the same build id, and must not inherit passes.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from '../../cause.js';
import { ciValue } from '../ci-systems.js';

const HASH = /^[\da-f]{40,64}$/;

/** A container often has no git, or one that refuses another user's checkout. Outside a checkout the CI system may know. */
export function currentCommit(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  const git = spawnSync('git', ['rev-parse', '--verify', 'HEAD'], { cwd: folder, env, encoding: 'utf8' });
  if (git.status === 0) return git.stdout.trim();
  const dotGit = findDotGit(folder);
  try {
    return (dotGit && readHead(dotGit)) ?? ciValue(env, 'commit');
  } catch (error) {
    const cause = causeOf(git.error ?? git.stderr);
    const detail = `Cannot tell which commit is checked out in ${dirname(dotGit!)}. Make "git rev-parse HEAD" work there: ${cause}`;
    throw new Error(detail, { cause: error });
  }
}

function findDotGit(folder: string): string | undefined {
  const path = join(folder, '.git');
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : findDotGit(dirname(folder));
}

/** Undefined on a branch with no commit yet. It reads no setting of the repository, and runs nothing from it. */
function readHead(dotGit: string): string | undefined {
  // In a worktree or a submodule, .git is a file that says where the folder is.
  const gitDir = statSync(dotGit).isFile()
    ? resolve(dirname(dotGit), readText(dotGit).replace(/^gitdir: /, ''))
    : dotGit;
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

/** A file that is there but cannot be read is still an error. */
const readTextIfExists = (path: string): string | undefined =>
  statSync(path, { throwIfNoEntry: false }) && readText(path);
