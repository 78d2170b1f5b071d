// The Compare view. The user enters a job list and machines on the left, and sees on the right how each policy would
// schedule those jobs, beside the optimum. The results follow the form as it is edited, and the service stores nothing.
import type { VNode } from 'preact';
import { Checkbox, MachinesField, ObjectiveField } from '../components/fields.js';
import { ListField } from '../components/list-field.js';
import { useReadingQuery } from '../components/reading-options.js';
import { ErrorMessage, Progress } from '../components/status.js';
import { placeError } from '../field-errors.js';
import { useRemote } from '../hooks/remote.js';
import { useDrafts, useSettings } from '../hooks/view-state.js';
import { isEmpty, type ListInput } from '../list-input.js';
import { DEFAULT_MACHINES } from '../machines.js';
import { compare, type CompareSettings } from './comparison.js';
import { ComparisonResults } from './results.js';

const DEFAULTS: CompareSettings = {
  machines: DEFAULT_MACHINES,
  objective: 'min-max',
  order: 'largest-last',
  maxRatio: '',
};

/**
 * The jobs of an invented build, in the order in which they become ready. The longest comes last, which is the case
 * that the policy `reserve` is designed for.
 */
const EXAMPLE = `name,size
compile,8
package,6
audit,1
unit,11
docs,3
api-tests,9
lint,2
images,7
types,4
schema,5
browser,12
e2e,22`;

export function CompareView(): VNode {
  const [{ list }, changeDraft] = useDrafts<{ list: ListInput }>({ list: EXAMPLE });
  const setList = (given: ListInput): void => changeDraft({ list: given });
  const [settings, change] = useSettings(DEFAULTS);
  const reading = useReadingQuery();
  // A change of `maxRatio` must not repeat the search for the optimum, so ComparisonResults handles it separately.
  const { maxRatio, ...otherSettings } = settings;
  const { value, error, busy } = useRemote(
    async (signal) => (isEmpty(list) ? null : compare({ list, reading, settings }, signal)),
    [list, JSON.stringify([otherSettings, reading])],
    { debounceMs: 250 },
  );
  const errors = placeError(error, ['jobs', 'machines']);

  return (
    <>
      <h1>Compare policies on your jobs</h1>
      <p class="lead">A policy places each job as it arrives. The optimum knows the whole list beforehand.</p>
      <div class="columns">
        <aside class="card">
          <ListField value={list} onValue={setList} error={errors.jobs} rows={13} />
          {/* The valid range of maxRatio depends on the machines and the objective, so both reset it. */}
          <MachinesField
            value={settings.machines}
            error={errors.machines}
            onValue={(machines) => change({ machines, maxRatio: '' })}
          />
          <ObjectiveField
            value={settings.objective}
            onValue={(objective) => change({ objective, maxRatio: '' })}
          />
          <Checkbox
            label="Play the largest job last"
            hint="The best guarantees hold only if the last job is the largest."
            value={settings.order === 'largest-last'}
            onValue={(isLast) => change({ order: isLast ? 'largest-last' : 'given' })}
          />
        </aside>
        <div class="stack results" aria-busy={busy}>
          {busy ? <Progress>Searching for the optimum…</Progress> : <ErrorMessage message={errors.other} />}
          {list === EXAMPLE && (
            <p class="notes">These jobs are an example. Replace the list with your own.</p>
          )}
          {isEmpty(list) && (
            <p class="card empty">
              Paste or drop a list of jobs, or{' '}
              <button class="link" onClick={() => setList(EXAMPLE)}>
                bring back the example
              </button>
              .
            </p>
          )}
          {value && !isEmpty(list) && (
            <div class={busy || error ? 'stack stale' : 'stack'} inert={error !== null}>
              <ComparisonResults
                base={value}
                isStale={busy}
                maxRatio={maxRatio}
                onMaxRatio={(ratio) => change({ maxRatio: ratio })}
              />
            </div>
          )}
        </div>
      </div>
    </>
  );
}
