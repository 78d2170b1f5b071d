import { readFileSync } from 'node:fs';

/** The folder that holds package.json. The path is right whether this file runs from src/ or from dist/. */
export const PACKAGE_ROOT = new URL('../', import.meta.url);

const manifest = JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')) as {
  version: string;
};

export const VERSION = manifest.version;
