// The labelled form controls that the views share. Each shows its `value`, and reports an edit through `onValue`. An
// `error`, which field-errors.ts supplies, appears directly below the control.
import type { ComponentChildren, Ref, VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Objective } from '../api.js';
import { LABELS } from '../field-errors.js';
import { useErrorInView } from '../hooks/error-in-view.js';
import { describeMachines } from '../machines.js';

interface Control<Value> {
  value: Value;
  onValue: (value: Value) => void;
  error?: string;
}

/** A form that does not reload the page. `onSubmit` receives the `name` of the button that submitted it, or ''. */
export function Form(props: {
  class?: string;
  onSubmit: (button: string) => void;
  children: ComponentChildren;
}): VNode {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    // A field that is still wrong may have scrolled out of sight.
    (event.target as HTMLElement).querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
    props.onSubmit(event.submitter?.getAttribute('name') ?? '');
  };
  return (
    <form class={props.class} onSubmit={submit}>
      {props.children}
    </form>
  );
}

interface FieldProps {
  label: string;
  hint?: ComponentChildren;
  error?: string;
  /** Appears at the right of the label. */
  aside?: VNode;
  /** Draws the control, with the attributes that tie it to the label, the error and the hint. */
  children: (attributes: { id: string; 'aria-describedby': string; 'aria-invalid': boolean }) => VNode;
}

/** The frame around every control. */
export function Field({ label, hint, error, aside, children }: FieldProps): VNode {
  const id = useId();
  const message = useErrorInView(error, id);

  return (
    <div class="field">
      <div class="spread">
        <label for={id}>{label}</label>
        {aside}
      </div>
      {children({ id, 'aria-describedby': `${id}-notes`, 'aria-invalid': error !== undefined })}
      <div id={`${id}-notes`} class="field-notes">
        {error && (
          <p class="field-error" role="alert" ref={message}>
            {error}
          </p>
        )}
        {hint && <small>{hint}</small>}
      </div>
    </div>
  );
}

interface TextProps extends Control<string>, Pick<FieldProps, 'label' | 'hint'> {
  inputRef?: Ref<HTMLInputElement>;
  type?: 'password' | 'search';
  inputMode?: 'decimal';
  placeholder?: string;
  onFocus?: () => void;
}

export function TextField({ label, hint, error, inputRef, onValue, ...attributes }: TextProps): VNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(labelling) => (
        <input
          ref={inputRef}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onInput={(event) => onValue(event.currentTarget.value)}
          {...labelling}
          {...(attributes as object)}
        />
      )}
    </Field>
  );
}

export type Options<Value = string> = [value: Value, label: string][];

export function Select<Value extends string>(
  props: Control<Value> & { label: string; hint?: string; options: Options<Value> },
): VNode {
  return (
    <Field label={props.label} hint={props.hint} error={props.error}>
      {(labelling) => (
        <select
          value={props.value}
          onChange={(event) => props.onValue(event.currentTarget.value as Value)}
          {...labelling}
        >
          {props.options.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({
  label,
  hint,
  value,
  onValue,
}: Control<boolean> & { label: string; hint?: string }): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={value} onChange={(event) => onValue(event.currentTarget.checked)} />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export function MachinesField(props: Control<string>): VNode {
  const hint = (
    <>
      <span class="reading">{describeMachines(props.value)}</span>
      One number s means two machines, of which one takes s times as long. Or list the speeds, as in 2, 1, 1
      or gpu=8, cpu=12x1.
    </>
  );
  return <TextField label={LABELS.machines} hint={hint} {...props} />;
}

const OBJECTIVE_HINTS: Record<Objective, string> = {
  'min-max': 'Finish everything soonest.',
  'max-min': 'Keep every machine busy longest.',
};

export function ObjectiveField({ value, onValue }: Control<Objective>): VNode {
  const name = useId();
  return (
    <fieldset class="field">
      <legend>Objective</legend>
      <div class="segments">
        {(Object.keys(OBJECTIVE_HINTS) as Objective[]).map((objective) => (
          <label>
            <input
              type="radio"
              name={name}
              checked={objective === value}
              onChange={() => onValue(objective)}
            />
            {objective}
          </label>
        ))}
      </div>
      <small>{OBJECTIVE_HINTS[value]}</small>
    </fieldset>
  );
}
