import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Debian keeps servers out of an ordinary user's PATH. */
function foldersOfTools() {
  const postgres = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  return [
    ...process.env.PATH.split(delimiter),
    '/usr/sbin',
    ...postgres.map((major) => `/usr/lib/postgresql/${major}/bin`),
  ];
}

/** The path of a program, or undefined if it is not installed. */
export const findTool = (name) =>
  foldersOfTools()
    .map((folder) => join(folder, name))
    .find(existsSync);

/** For `test.skipIf`. `npm test` needs only Node, so a test may skip itself without a tool. In CI it fails instead. */
export function lacks(what, isPresent) {
  if (!isPresent && process.env.CI) throw new Error(`${what} is missing, and CI skips no test. See .ci/run.`);
  return !isPresent;
}

export const lacksTool = (name) => lacks(name, findTool(name));
