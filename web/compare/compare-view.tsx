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

/** An invented build, in the order in which its jobs become ready. It ends with a long job, which `reserve` is made for. */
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

/** Too long for an address, but it should outlast a look at another view. */
let latestList: ListInput = EXAMPLE;

export function CompareView(): VNode {
  const [list, setList] = useState(latestList);
  latestList = list;
  const [settings, change] = useUrlSettings('compare', DEFAULTS);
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
          {/* Other machines have another range of maxRatio. */}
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

/** Labelled with the names that the API's messages use. */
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
  // It opens when a message asks for one of these fields, and stays open while that is typed.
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
