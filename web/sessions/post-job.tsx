// The form that adds one job to an open session, and the list of the jobs that are still on their way (outbox.ts).
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { LIMITS } from '../../src/limits.js';
import { readQuantity, SIZE } from '../../src/scheduling/quantities.js';
import type { Session } from '../api.js';
import { Form, type Options, Select, TextField } from '../components/fields.js';
import { ErrorMessage } from '../components/status.js';
import { FieldError, LABELS, placeError } from '../field-errors.js';
import { useJobDrafts, useUnposted, warningOf } from './drafts.js';
import { useChosenJob } from './job-card.js';
import { enqueue, remove, retry, useWaitingJobs } from './outbox.js';
import { endsGuarantee } from './session-labels.js';

/** Makes the service's own checks at once, so that a mistake is shown while the job is still in the form. */
function errorIn(size: string, name: string): Error | null {
  if (name.length > LIMITS.nameLength)
    return new FieldError('name', `A name may have at most ${LIMITS.nameLength} characters.`);
  try {
    readQuantity(size, SIZE, 'size');
    return null;
  } catch (error) {
    return error as Error;
  }
}

export function PostJob({ session }: { session: Session }): VNode {
  const [{ size, name, machine }, change] = useJobDrafts();
  const warning = warningOf(useUnposted(session.id).list);
  const [error, setError] = useState<Error | null>(null);
  const errors = placeError(error, ['size', 'name']);
  const [, chooseJob] = useChosenJob();
  const sizeInput = useRef<HTMLInputElement>(null);

  const edit: typeof change = (to) => {
    setError(null);
    change(to);
  };

  function post(last: boolean): void {
    const mistake = errorIn(size.trim(), name);
    if (mistake) return setError(mistake);
    if (last && warning && !confirm(`${warning}Close the session with this job all the same?`)) return;
    enqueue(session.id, { size: size.trim(), name: name || null, last, machine: machine || undefined });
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

export function WaitingJobs({ id }: { id: string }): VNode | null {
  const jobs = useWaitingJobs(id);
  if (jobs.length === 0) return null;
  return (
    <section class="card waiting" aria-label="Waiting jobs">
      <h2>Waiting to be posted</h2>
      {jobs.map((job, position) => {
        const { size, name, machine, last } = job.body;
        // The first job may already have reached the service, unless that has refused it.
        const mayRemove = position > 0 || job.refusal;
        return (
          <div key={job.key} class="waiting-job">
            <div class="spread">
              <span class="name">
                {[name, `size ${size}`, machine && `pinned to ${machine}`, last && 'last']
                  .filter(Boolean)
                  .join(', ')}
              </span>
              <span class="buttons">
                {job.refusal && (
                  <button class="link" onClick={() => retry(job)}>
                    Try again
                  </button>
                )}
                {mayRemove && (
                  <button class="link" onClick={() => remove(job)}>
                    Remove
                  </button>
                )}
              </span>
            </div>
            <ErrorMessage message={job.refusal} />
          </div>
        );
      })}
    </section>
  );
}
