// The top of the view of one session or queue: its name, its state, and the buttons that act on it as a whole.
import type { VNode } from 'preact';
import { placeError } from '../field-errors.js';
import { useAction } from '../hooks/action.js';
import { Badge, ErrorMessage, Progress } from './status.js';

export interface Command {
  label: string;
  /** The user must confirm this first. */
  question?: string;
  isDestructive?: boolean;
  run: () => Promise<unknown> | void;
}

interface Props {
  name: string;
  state: string;
  description: string;
  commands: Command[];
}

export function ViewHeading({ name, state, description, commands }: Props): VNode {
  const action = useAction();
  const carryOut = ({ question, run }: Command): void =>
    action.run(async () => {
      if (question === undefined || confirm(question)) await run();
    });

  return (
    <>
      <div class="spread wrapping">
        <div>
          <h1>
            <bdi>{name}</bdi> <Badge state={state} />
          </h1>
          <p class="lead">{description}</p>
        </div>
        <div class="buttons">
          {action.busy && <Progress>Working…</Progress>}
          {commands.map((command) => (
            <button
              key={command.label}
              class={command.isDestructive ? 'bad' : undefined}
              onClick={() => carryOut(command)}
            >
              {command.label}
            </button>
          ))}
        </div>
      </div>
      <ErrorMessage message={action.error?.message} />
    </>
  );
}

/** Takes the heading's place until the session or the queue has loaded, and after it turns out not to exist. */
export function Missing({ noun, error }: { noun: string; error: Error | null }): VNode {
  return (
    <>
      <h1>{noun}</h1>
      {error ? <ErrorMessage message={placeError(error, []).other} /> : <Progress>Loading…</Progress>}
    </>
  );
}
