// The form that creates a session and then opens it. It shows each policy's guarantee on the machines that have been
// entered, and what the policy's own setting, α or the worst ratio, does to that guarantee.
import type { VNode } from 'preact';
import { formatRatio } from '../../src/number-format.js';
import { goAfter } from '../address.js';
import { api, dataOf, newIdempotencyKey, type Objective, type Policy } from '../api.js';
import { Checkbox, Form, MachinesField, ObjectiveField, Select, TextField } from '../components/fields.js';
import { ErrorMessage } from '../components/status.js';
import { LABELS, placeError } from '../field-errors.js';
import { useAction } from '../hooks/action.js';
import { useRemote } from '../hooks/remote.js';
import { useDrafts } from '../hooks/view-state.js';
import { DEFAULT_MACHINES, readMachines } from '../machines.js';
import { fetchPolicies, type PolicyProfile } from '../policies.js';

const BLANK = {
  name: '',
  machines: DEFAULT_MACHINES,
  objective: 'min-max' as Objective,
  policy: '' as Policy | '',
  alpha: '',
  maxRatio: '',
  strict: false,
};

/** The policies that have a setting of their own. */
const TUNINGS: Partial<Record<Policy, { field: 'alpha' | 'maxRatio'; placeholder: string; hint: string }>> = {
  alpha: {
    field: 'alpha',
    placeholder: "The paper's",
    hint: 'A larger α gives the fast machine more work. It must be below 1/s.',
  },
  reserve: {
    field: 'maxRatio',
    placeholder: 'The default',
    hint: 'Accept a worse guarantee, for a better result on ordinary jobs.',
  },
};

const WHILE_TYPING = { debounceMs: 250 };

function describeGuarantee({ guarantee, typical }: PolicyProfile): string {
  return `The guarantee is ${formatRatio(guarantee)}, and many small jobs give a ratio of ${formatRatio(typical)}.`;
}

export function NewSession(): VNode {
  const [form, changeForm] = useDrafts(BLANK);
  // The key lasts until the form is edited, so submitting again after a lost reply cannot create a second session.
  const [{ key }, changeKey] = useDrafts({ key: '' });
  const change: typeof changeForm = (to) => {
    changeForm(to);
    changeKey({ key: '' });
  };
  const { name, machines, objective, strict } = form;
  const offered = useRemote(
    (signal) => fetchPolicies({ objective, machines }, signal),
    [objective, machines],
    WHILE_TYPING,
  );
  const policies = offered.value?.policies ?? [];
  // If the chosen policy does not serve these machines, the form shows the service's default, which is listed first.
  const shown = policies.find(({ policy }) => policy === form.policy) ?? policies.at(0);

  /** The form's α or worst ratio, if this policy takes one. */
  const settingFor = (policy: Policy | undefined): { alpha?: string; maxRatio?: string } => {
    const field = policy && TUNINGS[policy]?.field;
    return field && form[field].trim() ? { [field]: form[field].trim() } : {};
  };
  const setting = settingFor(shown?.policy);
  const tuned = useRemote(
    async (signal) =>
      Object.keys(setting).length > 0 ? fetchPolicies({ objective, machines, ...setting }, signal) : null,
    [offered.value, JSON.stringify(setting)],
    WHILE_TYPING,
  );
  const profileOf = (each: PolicyProfile): PolicyProfile =>
    tuned.value?.policies.find(({ policy }) => policy === each.policy) ?? each;

  const creating = useAction([JSON.stringify(form)]);

  /** Returns the path of the new session's view. */
  async function create(): Promise<string> {
    const header = { 'idempotency-key': key || newIdempotencyKey() };
    changeKey({ key: header['idempotency-key'] });
    // On a slow connection, the policies on show may still be those of other machines.
    const list = offered.busy ? (await fetchPolicies({ objective, machines })).policies : policies;
    const { policy } = list.find((each) => each.policy === form.policy) ?? list.at(0) ?? {};
    const body = {
      name: name.trim() || null,
      objective,
      ...readMachines(machines),
      policy,
      ...settingFor(policy),
      strict,
    };
    const { id } = await dataOf(api.POST('/v1/sessions', { params: { header }, body }));
    change({ name: '' });
    return `sessions/${id}`;
  }

  const tuning = shown && TUNINGS[shown.policy];
  const errors = placeError(creating.error ?? offered.error ?? tuned.error, [
    'name',
    'machines',
    ...(tuning ? [tuning.field] : []),
  ]);
  return (
    <Form class="card" onSubmit={() => creating.run(() => goAfter(create))}>
      <h2>New session</h2>
      <TextField
        label={LABELS.name}
        placeholder="Optional"
        value={name}
        error={errors.name}
        onValue={(typed) => change({ name: typed })}
      />
      <MachinesField
        value={machines}
        error={errors.machines}
        onValue={(typed) => change({ machines: typed })}
      />
      <ObjectiveField value={objective} onValue={(chosen) => change({ objective: chosen })} />
      <Select
        label="Policy"
        hint={shown?.description}
        options={policies
          .map(profileOf)
          .map(({ policy, guarantee }) => [policy, `${policy} · guarantee ${formatRatio(guarantee)}`])}
        value={shown?.policy ?? ''}
        onValue={(policy) => change({ policy })}
      />
      {tuning && (
        <TextField
          label={LABELS[tuning.field]}
          hint={`${tuning.hint} ${tuned.error ? '' : describeGuarantee(profileOf(shown))}`}
          placeholder={tuning.placeholder}
          inputMode="decimal"
          value={form[tuning.field]}
          error={errors[tuning.field]}
          onValue={(typed) => change({ [tuning.field]: typed })}
        />
      )}
      <Checkbox
        label="Strict"
        hint="Refuse a last job that is not the largest."
        value={strict}
        onValue={(isOn) => change({ strict: isOn })}
      />
      <ErrorMessage message={errors.other} />
      <button class="primary" aria-disabled={creating.busy}>
        Create session
      </button>
    </Form>
  );
}
