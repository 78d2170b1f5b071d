import { causeOf } from '../cause.js';
import { printMessage } from './messages.js';

/** Each command is loaded only when it runs: the server's libraries take longer to load than a split takes. */
export async function startCommand(defaultCommand: (args: string[]) => Promise<void> | void): Promise<void> {
  const args = process.argv.slice(2);
  const [name, ...rest] = args;
  try {
    if (name === 'run') process.exitCode = await (await import('./run/run.js')).run(rest);
    else if (name === 'split') await (await import('./split/split.js')).split(rest);
    else await defaultCommand(args);
  } catch (error) {
    printMessage(causeOf(error));
    // For run, 1 means that a job failed.
    process.exit(name === 'run' ? 2 : 1);
  }
}
