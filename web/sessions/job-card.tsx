// The card about one job of a session: the job that the user has chosen, or else the newest. It shows the service's own
// explanation of where the job went, and has the form that corrects or cancels it.
import type { Ref, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type ExplainedJob, type Session } from '../api.js';
import { Form, TextField } from '../components/fields.js';
import { ErrorMessage } from '../components/status.js';
import { errorInSize, LABELS, placeError } from '../field-errors.js';
import { useRemote } from '../hooks/remote.js';
import { useDrafts, useSettings } from '../hooks/view-state.js';
import { enqueue, useWaiting } from './outbox.js';
import { endsGuarantee } from './session-labels.js';

/** The `seq` of the chosen job, or '' to follow the newest, and the function that changes it. */
export function useChosenJob(): [string, (seq: string) => void] {
  const [{ job }, change] = useSettings({ job: '' });
  return [/^\d+$/.test(job) ? job : '', (seq) => change({ job: seq })];
}

const titleOf = (seq: number, name?: string | null): string => (name ? `#${seq} ${name}` : `job #${seq}`);

export function JobCard({ session, cardRef }: { session: Session; cardRef: Ref<HTMLElement> }): VNode {
  const [chosen, choose] = useChosenJob();
  const params = {
    path: { id: session.id, seq: Number(chosen) || session.jobCount },
    query: { explain: true },
  };
  const {
    value: job,
    error,
    busy,
  } = useRemote((signal) => dataOf(api.GET('/v1/sessions/{id}/jobs/{seq}', { params, signal })), [chosen], {
    refreshOn: session.version,
  });

  // Until the chosen job has loaded, `job` is still the one before. The form must never act on that one.
  const current = busy && job?.seq !== params.path.seq ? null : job;
  const seq = current?.seq ?? params.path.seq;

  return (
    <section class="card" aria-label="Decision" aria-busy={busy} tabIndex={-1} ref={cardRef}>
      <ErrorMessage message={error?.message} />
      {job && !error && (
        <div class="stack">
          {current ? (
            <h2>
              Why <bdi>{titleOf(seq, job.name)}</bdi>, of size {formatNumber(job.size)}, went to{' '}
              <bdi>{job.machine}</bdi>
            </h2>
          ) : (
            <h2>Loading job #{seq}…</h2>
          )}
          <p aria-live="polite" class={current ? undefined : 'outdated'}>
            {job.reason}
            {job.optimalMachine !== null && (
              <>
                {' '}
                The best schedule found has it on <bdi>{job.optimalMachine}</bdi>.
              </>
            )}
          </p>
          {/* Using the form chooses its job, so that a job from another client cannot take its place meanwhile. */}
          <Correction key={seq} session={session} seq={seq} job={current} onUse={() => choose(String(seq))} />
        </div>
      )}
      {chosen ? (
        <div>
          <button class="link" onClick={() => choose('')}>
            Follow the newest job
          </button>
        </div>
      ) : (
        <small>This is the newest job. Choose any other in the chart or in the table.</small>
      )}
    </section>
  );
}

interface CorrectionProps {
  session: Session;
  seq: number;
  /** Null while it is loading. */
  job: ExplainedJob | null;
  onUse: () => void;
}

function Correction({ session, seq, job, onUse }: CorrectionProps): VNode {
  const field = `actualSize ${seq}`;
  const [drafts, change] = useDrafts({ [field]: '' });
  const typed = drafts[field]!;
  const [error, setError] = useState<Error | null>(null);
  const isWaiting = useWaiting(session.id).some(
    (entry) => entry.change.kind === 'size' && entry.change.seq === seq,
  );

  function edit(text: string): void {
    setError(null);
    change({ [field]: text });
  }

  function report(actualSize: string): void {
    const mistake = errorInSize(actualSize, 'actualSize');
    if (mistake) return setError(mistake);
    enqueue(session.id, { kind: 'size', seq, actualSize });
    edit('');
  }

  function submit(button: string): void {
    onUse();
    if (button !== 'cancel') return report(typed.trim());
    const cost = (job?.size !== 0 && endsGuarantee(session, 'That')) || '';
    if (confirm(`Cancel ${titleOf(seq, job?.name)}? Its size will count as 0. ${cost}`.trim())) report('0');
  }

  const actualSize = job?.actualSize ?? null;
  const hint = [
    isWaiting
      ? 'A new size is waiting to be sent.'
      : actualSize !== null && `It now counts as ${formatNumber(actualSize)}.`,
    endsGuarantee(session, 'A size other than the posted one') ??
      'The job stays on its machine, whose load changes.',
  ];
  return (
    <Form class="correction" onSubmit={submit}>
      <TextField
        label={LABELS.actualSize}
        hint={hint.filter(Boolean).join(' ')}
        inputMode="decimal"
        value={typed}
        error={placeError(error, ['actualSize']).actualSize}
        onFocus={onUse}
        onValue={edit}
      />
      <div class="buttons">
        <button>Correct</button>
        <button name="cancel" class="bad">
          Cancel job
        </button>
      </div>
    </Form>
  );
}
