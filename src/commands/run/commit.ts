// Which commit is checked out. A rerun may fetch a newer one under the same build id, and must not inherit passes.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from '../../cause.js';
import { ciValue } from '../ci-systems.js';

const HASH = /^[\da-f]{40,64}$/;

/** A container often has no git, or one that refuses another user's checkout. Outside a checkout the CI system may know. */
export function commitOf(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  const answer = spawnSync('git', ['rev-parse', '--verify', 'HEAD'], { cwd: folder, env, encoding: 'utf8' });
  if (answer.status === 0) return answer.stdout.trim();
  const dotGit = dotGitAbove(folder);
  try {
    return (dotGit && readHead(dotGit)) ?? ciValue(env, 'commit');
  } catch (error) {
    const cause = causeOf(answer.error ?? answer.stderr);
    const detail = `Cannot tell which commit is checked out in ${dirname(dotGit!)}. Make "git rev-parse HEAD" work there: ${cause}`;
    throw new Error(detail, { cause: error });
  }
}

function dotGitAbove(folder: string): string | undefined {
  const path = join(folder, '.git');
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : dotGitAbove(dirname(folder));
}

/** Undefined on a branch with no commit yet. It reads no setting of the repository, and runs nothing from it. */
function readHead(dotGit: string): string | undefined {
  // In a worktree or a submodule, .git is a file that says where the folder is.
  const own = statSync(dotGit).isFile()
    ? resolve(dirname(dotGit), textOf(dotGit).replace(/^gitdir: /, ''))
    : dotGit;
  const common = resolve(own, textIfAny(join(own, 'commondir')) ?? '.');
  if (existsSync(join(common, 'reftable'))) throw new Error('Only git can read a reftable.');

  const head = textOf(join(own, 'HEAD'));
  const branch = /^ref: (.+)/.exec(head)?.[1];
  const commit = branch ? (textIfAny(join(common, branch)) ?? packedRef(common, branch)) : head;
  if (commit !== undefined && !HASH.test(commit)) throw new Error('HEAD leads to no commit.');
  return commit;
}

function packedRef(common: string, branch: string): string | undefined {
  const lines = textIfAny(join(common, 'packed-refs'))?.split('\n');
  return lines?.find((line) => line.endsWith(` ${branch}`))?.split(' ')[0];
}

const textOf = (path: string): string => readFileSync(path, 'utf8').trim();

/** A file that is there but cannot be read is still an error. */
const textIfAny = (path: string): string | undefined =>
  statSync(path, { throwIfNoEntry: false }) && textOf(path);
