// The collapsible options below a job list, which tell the service how to read it.
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { LABELS } from '../field-errors.js';
import { useSettings } from '../hooks/view-state.js';
import { Select, TextField } from './fields.js';

/** An empty string leaves the choice to the service. */
interface Choices {
  by: '' | 'class' | 'file';
  column: string;
  nameColumn: string;
  decimal: '' | 'point' | 'comma';
}

export type ReadingQuery = { [Name in keyof Choices]?: Exclude<Choices[Name], ''> };

const DEFAULTS: Choices = { by: '', column: '', nameColumn: '', decimal: '' };

/** The options that the user has set in this view, as query parameters. */
export function useReadingQuery(): ReadingQuery {
  const [choices] = useSettings(DEFAULTS);
  return Object.fromEntries(Object.entries(choices).filter(([, value]) => value !== ''));
}

export function ReadingOptions({ isSuggested }: { isSuggested: boolean }): VNode {
  const [{ by, column, nameColumn, decimal }, change] = useSettings(DEFAULTS);
  // The section opens when an error suggests an option, and stays open after the error has gone.
  const isNeeded = useRef(Boolean(by || column || nameColumn || decimal));
  isNeeded.current ||= isSuggested;
  return (
    <details open={isNeeded.current}>
      <summary>Options for reading the list</summary>
      <div class="stack">
        <Select
          label={LABELS.by}
          options={[
            ['', 'Each test is a job'],
            ['class', 'By class'],
            ['file', 'By file'],
          ]}
          value={by}
          onValue={(chosen) => change({ by: chosen })}
        />
        <TextField label={LABELS.column} value={column} onValue={(typed) => change({ column: typed })} />
        <TextField
          label={LABELS.nameColumn}
          value={nameColumn}
          onValue={(typed) => change({ nameColumn: typed })}
        />
        <Select
          label={LABELS.decimal}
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
