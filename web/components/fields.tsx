// The labelled form controls that the views share. Each shows its `value`, and reports an edit through `onValue`.
import type { ComponentChildren, Ref, VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Objective } from '../api.js';

interface Control<Value> {
  value: Value;
  onValue: (value: Value) => void;
}

/** A form that does not reload the page. `onSubmit` receives the `name` of the button that submitted it, or ''. */
export function Form(props: {
  class?: string;
  onSubmit: (button: string) => void;
  children: ComponentChildren;
}): VNode {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    props.onSubmit(event.submitter?.getAttribute('name') ?? '');
  };
  return (
    <form class={props.class} onSubmit={submit}>
      {props.children}
    </form>
  );
}

interface TextProps extends Control<string> {
  label: string;
  hint?: string;
  inputRef?: Ref<HTMLInputElement>;
  type?: 'password';
  inputMode?: 'decimal';
  pattern?: string;
  placeholder?: string;
  required?: boolean;
}

export function TextField({ label, hint, inputRef, onValue, ...attributes }: TextProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        ref={inputRef}
        aria-describedby={hint && `${id}-hint`}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onInput={(event) => onValue(event.currentTarget.value)}
        {...(attributes as object)}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Select<Value extends string>(
  props: Control<Value> & { label: string; hint?: string; options: [value: Value, label: string][] },
): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <select
        id={id}
        aria-describedby={props.hint && `${id}-hint`}
        value={props.value}
        onChange={(event) => props.onValue(event.currentTarget.value as Value)}
      >
        {props.options.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      {props.hint && <small id={`${id}-hint`}>{props.hint}</small>}
    </div>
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
  const hint = 'A ratio s for two machines, of speeds 1 and 1/s. Or list speeds: 2, 1, 1 or gpu=8, cpu=12x1.';
  return <TextField label="Machines" hint={hint} required {...props} />;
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
