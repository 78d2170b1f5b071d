import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

/** The commit of the release to compare with. */
const RELEASE = process.env.BENCH_RELEASE ?? '20ab07e';

/** Builds that release from this repository's history, in a folder under `parent`, and returns its entry point. */
export function buildRelease(parent: string): string {
  const cwd = join(parent, 'release');
  mkdirSync(cwd);
  execFileSync('tar', ['-x'], {
    cwd,
    input: execFileSync('git', ['archive', RELEASE], { maxBuffer: 2 ** 28 }),
  });
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd, stdio: 'pipe' });
  return join(cwd, 'dist/main.js');
}
