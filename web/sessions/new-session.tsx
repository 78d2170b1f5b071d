// The form that creates a session and then opens it. The menu of policies shows their guarantees, and is fetched again
// whenever the machines or the objective change.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatRatio } from '../../src/number-format.js';
import { api, dataOf, newIdempotencyKey, type Objective, type Policy } from '../api.js';
import { useAction } from '../hooks/action.js';
import { useRemote } from '../hooks/remote.js';
import { DEFAULT_MACHINES, readMachines } from '../machines.js';
import { fetchPolicies } from '../policies.js';
import { Checkbox, Form, MachinesField, ObjectiveField, Select, TextField } from '../components/fields.js';
import { ErrorMessage } from '../components/status.js';

export function NewSession(): VNode {
  const [name, setName] = useState('');
  const [machines, setMachines] = useState(DEFAULT_MACHINES);
  const [objective, setObjective] = useState<Objective>('min-max');
  const [selected, setSelected] = useState<Policy>();
  const [maxRatio, setMaxRatio] = useState('');
  const [strict, setStrict] = useState(false);

  const policyList = useRemote(
    (signal) => fetchPolicies(objective, machines, signal),
    [objective, machines],
    {
      debounceMs: 250,
    },
  );
  const policies = policyList.value?.policies ?? [];
  // If the user has selected no policy that suits these machines, none is sent and the service uses its default, which
  // it lists first.
  const chosen = policies.find(({ policy }) => policy === selected);
  const shown = chosen ?? policies.at(0);
  const body = {
    name: name.trim() || null,
    objective,
    ...readMachines(machines),
    policy: chosen?.policy,
    maxRatio: (chosen?.policy === 'reserve' && maxRatio.trim()) || undefined,
    strict,
  };
  // The key changes only when the form does, so submitting again after a lost reply cannot create a second session.
  const header = useMemo(() => ({ 'idempotency-key': newIdempotencyKey() }), [JSON.stringify(body)]);

  const creating = useAction();
  const create = (): void =>
    creating.run(async () => {
      const { id } = await dataOf(api.POST('/v1/sessions', { params: { header }, body }));
      location.hash = `#/sessions/${id}`;
    });

  return (
    <Form class="card" onSubmit={create}>
      <h2>New session</h2>
      <TextField label="Name" placeholder="Optional" value={name} onValue={setName} />
      <MachinesField value={machines} onValue={setMachines} />
      <ObjectiveField value={objective} onValue={setObjective} />
      <Select
        label="Policy"
        hint={shown?.description}
        options={policies.map(({ policy, guarantee }) => [
          policy,
          `${policy} · guarantee ${formatRatio(guarantee)}`,
        ])}
        value={shown?.policy ?? 'alpha'}
        onValue={setSelected}
      />
      {chosen?.policy === 'reserve' && (
        <TextField
          label="maxRatio"
          hint="The worst ratio that you accept."
          placeholder="The default"
          inputMode="decimal"
          value={maxRatio}
          onValue={setMaxRatio}
        />
      )}
      <Checkbox
        label="Strict"
        hint="Refuse a last job that is not the largest."
        value={strict}
        onValue={setStrict}
      />
      <ErrorMessage error={creating.error ?? policyList.error} />
      <button class="primary" aria-disabled={creating.busy}>
        Create session
      </button>
    </Form>
  );
}
