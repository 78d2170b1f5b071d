// The view of one queue, which follows it live. For the latest round, or an earlier one that the user chooses, it shows
// the failures, a chart of what each machine has run, the jobs, the machines and the result.
import type { VNode } from 'preact';
import { api, dataOf, type Queue } from '../api.js';
import { ServedChart } from '../components/chart.js';
import { type Options, Select } from '../components/fields.js';
import { ErrorMessage } from '../components/status.js';
import { Missing } from '../components/view-heading.js';
import { POLL_MS, useRemote } from '../hooks/remote.js';
import { useSettings } from '../hooks/view-state.js';
import { DemonstrationCard } from './demonstration-cards.js';
import { latestDemonstration } from './demonstration.js';
import { FailuresCard, FlakyCard } from './failures-card.js';
import { MachinesCard } from './machines-card.js';
import { ProgressCard } from './progress-card.js';
import { QueueHeading } from './queue-heading.js';
import { QueueJobs } from './queue-jobs.js';
import { stateOf } from './queue-labels.js';
import { ResultCard } from './result-card.js';
import { countsAtEnd, roundOf, useResult } from './round.js';

/** The pause between polls of a finished queue. Raising it delays the news that a rerun has begun. */
const FINISHED_POLL_MS = 4000;

export function QueueView({ id }: { id: string }): VNode {
  const { value: queue, error } = useRemote<Queue>(
    (signal) => dataOf(api.GET('/v1/queues/{id}', { params: { path: { id } }, signal })),
    [id],
    { pollMs: ({ state }) => (state === 'finished' ? FINISHED_POLL_MS : POLL_MS) },
  );
  return (
    <>
      <a class="back" href="#/queues">
        ← All queues
      </a>
      {/* A deleted queue must not look as if it were still running, or had passed. */}
      {queue && !error ? <LoadedQueue queue={queue} /> : <Missing noun="Queue" error={error} />}
    </>
  );
}

function LoadedQueue({ queue }: { queue: Queue }): VNode {
  const [settings, change] = useSettings({ round: '' });
  const earlier: Options = Array.from({ length: queue.round - 1 }, (_, i) => [
    String(i + 1),
    `Round ${i + 1}`,
  ]);
  const chosen = earlier.some(([value]) => value === settings.round) ? settings.round : '';
  const round = Number(chosen) || queue.round;

  return (
    <>
      <QueueHeading queue={queue} round={round} />
      {stateOf(queue) === 'no workers' && (
        <p class="notes">Nobody is working on this queue. {explainAbsence(queue)}</p>
      )}
      {earlier.length > 0 && (
        <div class="rounds">
          <Select
            label="Round"
            hint="Each rerun of the build starts a round."
            options={[['', `Round ${queue.round}, the latest`], ...earlier.toReversed()]}
            value={chosen}
            onValue={(value) => change({ round: value })}
          />
        </div>
      )}
      {/* The view remembers the chosen round, so a user who comes back could take an old pass for the verdict. */}
      {chosen && (
        <p class={queue.passed === false ? 'problem' : 'notes'}>
          You see the queue as it stood when round {chosen} ended. The latest is round {queue.round}, with the
          state “{stateOf(queue)}”.{' '}
          <button class="link" onClick={() => change({ round: '' })}>
            Show the latest
          </button>
        </p>
      )}
      {/* The key discards all that was loaded for another round. */}
      <RoundView key={round} queue={queue} number={round} />
    </>
  );
}

function explainAbsence({ machines }: Queue): string {
  return machines.some(({ state }) => state === 'expected')
    ? 'It is waiting for a machine to join.'
    : 'Its machines have left or fallen silent, as when a build is cancelled. It goes on if a worker joins it.';
}

function RoundView({ queue, number }: { queue: Queue; number: number }): VNode {
  const round = roundOf(queue, number);
  const isLatest = number === queue.round;
  const { value: result, error } = useResult(queue, number);
  const counts = isLatest ? queue.counts : result && countsAtEnd(queue.jobCount, result);

  const fetchSvg = (width: number, signal: AbortSignal): Promise<string> => {
    const params = { path: { id: queue.id }, query: { width, round: number } };
    return dataOf(api.GET('/v1/queues/{id}/schedule.svg', { params, parseAs: 'text', signal }));
  };
  // A running job's bar grows with time, so the chart then follows every poll. The optimum appears with the result.
  const chartChanges = counts?.running ? queue : `${round.changes} ${result?.searching}`;

  return (
    <div class="columns chart-first">
      <div class="stack results">
        <ErrorMessage message={error?.message} />
        {counts && counts.failed > 0 && <FailuresCard round={round} count={counts.failed} />}
        {queue.id === latestDemonstration() && <DemonstrationCard queue={queue} />}
        <ServedChart fetchSvg={fetchSvg} refreshOn={chartChanges} />
      </div>
      <div class="stack side">
        {counts && <ProgressCard counts={counts} jobCount={queue.jobCount} isRerun={number > 1} />}
        {result && <ResultCard result={result} />}
      </div>
      <div class="stack">
        <FlakyCard round={round} />
        <QueueJobs round={round} />
        {(isLatest || result) && <MachinesCard queue={queue} result={result} />}
      </div>
    </div>
  );
}
