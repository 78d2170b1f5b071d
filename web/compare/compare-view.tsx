// The Compare view, on which the page opens. The user enters a job list and machines on the left, and sees on the right
// how each policy would schedule those jobs, beside the optimum. The results follow the form as it is edited, and the
// service stores nothing.
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useUrlSettings } from '../hooks/url.js';
import { useRemote } from '../hooks/remote.js';
import { DEFAULT_MACHINES } from '../machines.js';
import { Checkbox, MachinesField, ObjectiveField, Select, TextField } from '../components/fields.js';
import { type ListInput, ListField } from '../components/list-field.js';
import { ErrorMessage, Progress } from '../components/status.js';
import { compare, type CompareSettings } from './comparison.js';
import { ComparisonResults } from './results.js';

const DEFAULTS: CompareSettings = {
  machines: DEFAULT_MACHINES,
  objective: 'min-max',
  order: 'largest-last',
  maxRatio: '',
  by: '',
  column: '',
  nameColumn: '',
  decimal: '',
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

/** The list is too long to keep in the URL, so it is kept here, where it survives a visit to another view. */
let latestList: ListInput = EXAMPLE;

export function CompareView(): VNode {
  const [list, setList] = useState(latestList);
  latestList = list;
  const [settings, change] = useUrlSettings('compare', DEFAULTS);
  // A change of `maxRatio` must not repeat the search for the optimum, so ComparisonResults handles it separately.
  const { maxRatio, ...otherSettings } = settings;
  const isEmpty = typeof list === 'string' && !list.trim();
  const { value, error, busy } = useRemote(
    async (signal) => (isEmpty ? null : compare(list, settings, signal)),
    [list, ...Object.values(otherSettings)],
    { debounceMs: 250 },
  );

  return (
    <>
      <h1>Compare policies on your jobs</h1>
      <p class="lead">A policy places each job as it arrives. The optimum knows the whole list beforehand.</p>
      <div class="columns">
        <aside class="card">
          <ListField value={list} onValue={setList} rows={13} />
          {/* The valid range of maxRatio depends on the machines and the objective, so both reset it. */}
          <MachinesField
            value={settings.machines}
            onValue={(machines) => change({ machines, maxRatio: '' })}
          />
          <ObjectiveField
            value={settings.objective}
            onValue={(objective) => change({ objective, maxRatio: '' })}
          />
          <Checkbox
            label="Play the largest job last"
            hint="That is the promise on which the best guarantees rest."
            value={settings.order === 'largest-last'}
            onValue={(isLast) => change({ order: isLast ? 'largest-last' : 'given' })}
          />
          <ReadingOptions settings={settings} change={change} error={error} />
        </aside>
        <div class="stack results" aria-busy={busy}>
          {busy ? <Progress>Searching for the optimum…</Progress> : <ErrorMessage error={error} />}
          {isEmpty && (
            <p class="card empty">
              Paste or drop a list of jobs, or{' '}
              <button class="link" onClick={() => setList(EXAMPLE)}>
                bring back the example
              </button>
              .
            </p>
          )}
          {value && !isEmpty && (
            <div class={busy || error ? 'stack stale' : 'stack'} inert={error !== null}>
              <ComparisonResults
                base={value}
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

/**
 * The collapsible options for parsing the list. Each label includes the name of its query parameter, since the API's
 * error messages refer to the options by those names.
 */
function ReadingOptions({
  settings,
  change,
  error,
}: {
  settings: CompareSettings;
  change: (to: Partial<CompareSettings>) => void;
  error: Error | null;
}): VNode {
  const { by, column, nameColumn, decimal } = settings;
  // Open the section when an error suggests one of these parameters, and keep it open after the error has gone.
  const isNeeded = useRef(Boolean(by || column || nameColumn || decimal));
  isNeeded.current ||= /\?(by|column|nameColumn|decimal)=/.test(error?.message ?? '');
  return (
    <details open={isNeeded.current}>
      <summary>How to read the list</summary>
      <div class="stack">
        <Select
          label="Sum tests (by)"
          options={[
            ['', 'Each test is a job'],
            ['class', 'By class'],
            ['file', 'By file'],
          ]}
          value={by}
          onValue={(chosen) => change({ by: chosen })}
        />
        <TextField
          label="Column of sizes (column)"
          value={column}
          onValue={(typed) => change({ column: typed })}
        />
        <TextField
          label="Column of names (nameColumn)"
          value={nameColumn}
          onValue={(typed) => change({ nameColumn: typed })}
        />
        <Select
          label="Decimal mark (decimal)"
          options={[
            ['', 'As the numbers show'],
            ['point', 'Point'],
            ['comma', 'Comma'],
          ]}
          value={decimal}
          onValue={(chosen) => change({ decimal: chosen })}
        />
      </div>
    </details>
  );
}
