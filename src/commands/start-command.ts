import { causeOf } from '../cause.js';
import { printMessage } from './messages.js';

/**
 * Runs the subcommand that the first argument names, or else `defaultCommand`. An error is printed as one line and ends
 * the process.
 *
 * A subcommand is imported only when it runs, because loading the server's libraries takes longer than a whole split.
 */
export async function startCommand(defaultCommand: (args: string[]) => Promise<void> | void): Promise<void> {
  const args = process.argv.slice(2);
  const [name, ...rest] = args;
  // `run` reserves exit code 1 for a failed job, so its own errors exit with 2.
  const errorCode = name === 'run' ? 2 : 1;
  // Node exits when it has nothing left to wait for, even if a promise is pending. That must not look like a success.
  process.exitCode = errorCode;
  try {
    let code = 0;
    if (name === 'run') code = await (await import('./run/run.js')).run(rest);
    else if (name === 'split') await (await import('./split/split.js')).split(rest);
    else await defaultCommand(args);
    process.exitCode = code;
  } catch (error) {
    printMessage(causeOf(error));
    process.exit(errorCode);
  }
}
