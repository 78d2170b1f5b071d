// Installs what is missing and builds what is stale. It uses nothing but Node, as it runs before any install.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const GENERATED = join('src', 'db', 'generated');
const PRISMA = 'node_modules/prisma/build/index.js';
const TSC = 'node_modules/typescript/bin/tsc';

function run(command, args, options) {
  // Standard output stays clean for callers such as `npm pack --json`.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function filesUnder(path) {
  if (path === GENERATED || !existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

/** Runs `step` unless the stamp shows that it already ran on these very inputs. */
function whenChanged(stamp, inputs, step) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  step();
  writeFileSync(stamp, digest);
}

function bundle(options) {
  const { buildSync } = createRequire(import.meta.url)('esbuild');
  return buildSync({ bundle: true, minify: true, format: 'esm', target: 'es2023', ...options });
}

/** A file that travels alone must carry its own licence and those of the packages in it. */
function licencesOf(inputs) {
  const folders = new Set(inputs.map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? '.'));
  return [...folders].map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    const text = `${name} (${license})\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
    return text.replace(/^/gm, '// ');
  });
}

whenChanged('node_modules/.lastcall-installed', ['package-lock.json'], () => {
  const npmHasJustInstalled = process.env.npm_lifecycle_event === 'prepare' && existsSync(TSC);
  if (npmHasJustInstalled) return;
  console.error('Installing dependencies…');
  // No dependency needs its install script, and ours would run this file again.
  const flags = '--include=dev --ignore-scripts --global=false --dry-run=false --no-audit --no-fund';
  run(`npm ci ${flags} --loglevel=error`, [], { shell: true });
});

if (process.argv.includes('--install-only')) process.exit(0);

whenChanged(join(GENERATED, '.built'), ['prisma/schema.prisma', 'package-lock.json'], () => {
  // Generating never runs the schema engine, but downloads it unless this names some executable.
  const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1', ...process.env };
  run(process.execPath, [PRISMA, 'generate', '--no-hints'], { env });
});

whenChanged(
  'dist/.built',
  ['src', 'prisma', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'],
  () => {
    console.error('Compiling…');
    rmSync('dist', { recursive: true, force: true });
    run(process.execPath, [TSC, '--project', 'tsconfig.build.json']);
    chmodSync('dist/main.js', 0o755);
  },
);

// Compiling empties dist/, so the page is also bundled again when the charts in src/ change.
whenChanged('dist/web/.built', ['web', 'scripts/build.mjs'], () => {
  bundle({
    entryPoints: [
      { in: 'web/main.tsx', out: 'page' },
      { in: 'web/styles/index.css', out: 'page' },
      'web/index.html',
      'web/icon.svg',
    ],
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: 'dist/web',
  });
});

whenChanged('dist/.bundled', ['package.json', 'scripts/build.mjs'], () => {
  const outfile = 'dist/lastcall.mjs';
  const { metafile } = bundle({
    entryPoints: ['src/one-file.ts'],
    outfile,
    platform: 'node',
    metafile: true,
    define: { BUNDLED_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
    // The packages that are CommonJS require Node's own modules.
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  });
  appendFileSync(outfile, `${licencesOf(Object.keys(metafile.inputs)).join('\n')}\n`);
  chmodSync(outfile, 0o755);
});
