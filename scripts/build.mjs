// Installs the dependencies if they are missing, and rebuilds whatever is out of date: Prisma's client, the compiled
// service, the web page, and the single-file command lastcall.mjs. Each step leaves a stamp file with a hash of its
// inputs, and is skipped while that hash is unchanged.
//
// This script runs before anything is installed, so its imports are Node's own modules only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const GENERATED = join('src', 'db', 'generated');
const PLUGINS = join('commands', 'run', 'workers', 'plugins');
const PRISMA = 'node_modules/prisma/build/index.js';
const TSC = 'node_modules/typescript/bin/tsc';

function run(command, args, options) {
  // The command's output goes to standard error, because callers such as `npm pack --json` need a clean standard
  // output.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function filesUnder(path) {
  if (path === GENERATED || !existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

/** Runs `step`, unless the file `stamp` shows that it has already run on the same contents of `inputs`. */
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

/**
 * The licences of Lastcall and of every package among a bundle's `inputs`, as comments. lastcall.mjs is distributed on
 * its own, so it must carry them.
 */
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
  // Scripts are ignored because no dependency needs its own, and our `prepare` script would run this file again.
  const flags = '--include=dev --ignore-scripts --global=false --dry-run=false --no-audit --no-fund';
  run(`npm ci ${flags} --loglevel=error`, [], { shell: true });
});

if (process.argv.includes('--install-only')) process.exit(0);

whenChanged(join(GENERATED, '.built'), ['prisma/schema.prisma', 'package-lock.json'], () => {
  // `prisma generate` never runs the schema engine, but downloads it unless this variable names some executable.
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
    // The compiler has written only the plug-ins for Node.
    for (const name of readdirSync(join('src', PLUGINS)).filter((each) => /\.(py|rb)$/.test(each)))
      copyFileSync(join('src', PLUGINS, name), join('dist', PLUGINS, name));
  },
);

// Compiling empties dist/, stamps included. So the two bundles below are also rebuilt after any change in src/.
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
  const plugins = filesUnder(join('dist', PLUGINS)).map((file) => [
    basename(file),
    readFileSync(file, 'utf8'),
  ]);
  const { metafile, outputFiles } = bundle({
    entryPoints: ['src/one-file.ts'],
    write: false,
    platform: 'node',
    format: 'cjs',
    // The second step escapes the characters outside ASCII. Escaping them twice would add 75 kB.
    charset: 'utf8',
    // Code that is compiled from a string has neither `import()` nor `import.meta`. The latter is read only to find the
    // plug-ins on disk, which the bundle does not need.
    supported: { 'dynamic-import': false },
    logOverride: { 'empty-import-meta': 'silent' },
    metafile: true,
    define: {
      BUNDLED_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version),
      BUNDLED_PLUGINS: JSON.stringify(Object.fromEntries(plugins)),
    },
  });
  bundle({
    entryPoints: ['src/commands/one-file-launcher.ts'],
    outfile,
    platform: 'node',
    define: { BUNDLED_PROGRAM: JSON.stringify(outputFiles[0].text) },
  });
  appendFileSync(outfile, `${licencesOf(Object.keys(metafile.inputs)).join('\n')}\n`);
  chmodSync(outfile, 0o755);
});
