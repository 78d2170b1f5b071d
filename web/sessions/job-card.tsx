// The card about one job of a session: the job that the user has chosen, or else the newest. It shows the service's own
// explanation of where the job went, and has the form that corrects or cancels it.
import type { Ref, VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type ExplainedJob, type Session } from '../api.js';
import { Form, TextField } from '../components/fields.js';
import { ErrorMessage } from '../components/status.js';
import { LABELS, placeError } from '../field-errors.js';
import { useAction } from '../hooks/action.js';
import { useRemote } from '../hooks/remote.js';
import { useDrafts, useSettings } from '../hooks/view-state.js';
import { endsGuarantee } from './session-labels.js';

/** The `seq` of the chosen job, or '' to follow the newest, and the function that changes it. */
export function useChosenJob(): [string, (seq: string) => void] {
  const [{ job }, change] = useSettings({ job: '' });
  return [job, (seq) => change({ job: seq })];
}

const titleOf = ({ seq, name }: ExplainedJob): string => (name ? `#${seq} ${name}` : `job #${seq}`);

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

  return (
    <section class="card" aria-label="Decision" aria-busy={busy} tabIndex={-1} ref={cardRef}>
      <ErrorMessage message={error?.message} />
      {job && !error && (
        <div class={busy && String(job.seq) !== chosen ? 'stack stale' : 'stack'}>
          <h2>
            Why <bdi>{titleOf(job)}</bdi>, of size {formatNumber(job.size)}, went to <bdi>{job.machine}</bdi>
          </h2>
          <p aria-live="polite">
            {job.reason}
            {job.optimalMachine !== null && (
              <>
                {' '}
                The best schedule found has it on <bdi>{job.optimalMachine}</bdi>.
              </>
            )}
          </p>
          {/* Using the form chooses its job, so that a job from another client cannot take its place meanwhile. */}
          <Correction key={job.seq} session={session} job={job} onUse={() => choose(String(job.seq))} />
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

function Correction({
  session,
  job,
  onUse,
}: {
  session: Session;
  job: ExplainedJob;
  onUse: () => void;
}): VNode {
  const field = `actualSize ${job.seq}`;
  const [drafts, change] = useDrafts({ [field]: '' });
  const typed = drafts[field]!;
  const { run, busy, error } = useAction([typed]);
  const errors = placeError(error, ['actualSize']);

  async function report(actualSize: string): Promise<void> {
    const path = { id: session.id, seq: job.seq };
    await dataOf(api.PATCH('/v1/sessions/{id}/jobs/{seq}', { params: { path }, body: { actualSize } }));
    change({ [field]: '' });
  }

  function submit(button: string): void {
    onUse();
    if (button !== 'cancel') return run(() => report(typed.trim()));
    const cost = (job.size > 0 && endsGuarantee(session, 'That')) || '';
    if (confirm(`Cancel ${titleOf(job)}? Its size will count as 0. ${cost}`.trim())) run(() => report('0'));
  }

  const reported = job.actualSize === null ? '' : `It now counts as ${formatNumber(job.actualSize)}. `;
  const hint = `${reported}${endsGuarantee(session, 'A size other than the posted one') ?? 'The job stays on its machine, whose load changes.'}`;
  return (
    <Form class="correction" onSubmit={submit}>
      <TextField
        label={LABELS.actualSize}
        hint={hint}
        inputMode="decimal"
        readOnly={busy}
        value={typed}
        error={errors.actualSize}
        onFocus={onUse}
        onValue={(text) => change({ [field]: text })}
      />
      <div class="buttons">
        <button aria-disabled={busy}>Correct</button>
        <button name="cancel" class="bad" aria-disabled={busy}>
          Cancel job
        </button>
      </div>
      <ErrorMessage message={errors.other} />
    </Form>
  );
}
