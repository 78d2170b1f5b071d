// The form that adds one job to an open session.
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { LIMITS } from '../../src/limits.js';
import { quote } from '../../src/refusal.js';
import type { Session } from '../api.js';
import { Form, type Options, Select, TextField } from '../components/fields.js';
import { errorInSize, FieldError, LABELS, placeError } from '../field-errors.js';
import { useJobDrafts, useUnposted, warningOf } from './drafts.js';
import { useChosenJob } from './job-card.js';
import { enqueue } from './outbox.js';
import { endsGuarantee } from './session-labels.js';

/**
 * A quick typist does not see that a size was refused, and types the next one after it. Then "." and "5" would be posted
 * as 0.5, so a size that only adds to the refused one has to be posted a second time.
 */
function errorInAppended(size: string, refused: string): Error | null {
  if (refused === '' || size === refused || !size.startsWith(refused)) return null;
  return new FieldError(
    'size',
    `More was typed after ${quote(refused)} was refused. If ${quote(size)} is right, post it again.`,
  );
}

function errorInName(name: string): Error | null {
  if (name.length <= LIMITS.nameLength) return null;
  return new FieldError('name', `A name may have at most ${LIMITS.nameLength} characters.`);
}

export function PostJob({ session }: { session: Session }): VNode {
  const [{ size, name, machine }, change] = useJobDrafts();
  const warning = warningOf(useUnposted().list);
  const [error, setError] = useState<Error | null>(null);
  const errors = placeError(error, ['size', 'name']);
  const [, chooseJob] = useChosenJob();
  const sizeInput = useRef<HTMLInputElement>(null);
  const refusedSize = useRef('');

  const edit: typeof change = (to) => {
    setError(null);
    change(to);
  };

  function post(last: boolean): void {
    const typed = size.trim();
    const mistake =
      errorInSize(typed, 'size') ?? errorInAppended(typed, refusedSize.current) ?? errorInName(name);
    refusedSize.current = mistake ? typed : '';
    if (mistake) return setError(mistake);
    if (last && warning && !confirm(`${warning}Close the session with this job all the same?`)) return;
    const job = { size: typed, name: name || null, last, machine: machine || undefined };
    enqueue(session.id, { kind: 'job', job });
    edit({ size: '', name: '', machine: '' });
    chooseJob('');
    sizeInput.current!.focus();
  }

  const pins: Options = session.machines.map((each) => [
    each.name,
    `Pin to ${each.name}${each.available ? '' : ' (out)'}`,
  ]);
  return (
    <Form class="card" onSubmit={(button) => post(button === 'last')}>
      <h2>Post a job</h2>
      <div class={error ? 'stack' : 'pair'}>
        <TextField
          label={LABELS.size}
          inputMode="decimal"
          inputRef={sizeInput}
          value={size}
          error={errors.size}
          onValue={(typed) => edit({ size: typed })}
        />
        <TextField
          label={LABELS.name}
          placeholder="Optional"
          value={name}
          error={errors.name}
          onValue={(typed) => edit({ name: typed })}
        />
      </div>
      <Select
        label="Machine"
        hint={machine ? endsGuarantee(session, 'A pin') : undefined}
        options={[['', 'Let the policy choose'], ...pins]}
        value={machine}
        onValue={(chosen) => edit({ machine: chosen })}
      />
      <div class="pair">
        <button class="primary">Post</button>
        <button name="last">Post as last</button>
      </div>
      <small>A job's size is its time on a machine of speed 1. The last job closes the session.</small>
    </Form>
  );
}

/** Takes the form's place once the session takes no more jobs, if something was left in it. */
export function UnpostedJob(): VNode | null {
  const { job } = useUnposted();
  return job ? <p class="notes">You had not posted {job}.</p> : null;
}
