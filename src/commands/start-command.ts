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
  try {
    if (name === 'run') process.exitCode = await (await import('./run/run.js')).run(rest);
    else if (name === 'split') await (await import('./split/split.js')).split(rest);
    else await defaultCommand(args);
  } catch (error) {
    printMessage(causeOf(error));
    // `run` reserves exit code 1 for a failed job, so its own errors exit with 2.
    process.exit(name === 'run' ? 2 : 1);
  }
}
