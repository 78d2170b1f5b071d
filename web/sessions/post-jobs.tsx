// The two forms that add jobs to an open session: one for a single job, and one for a whole list. Either can mark its
// final job as the last, which closes the session.
//
// Each edit of a form makes a new idempotency key. Posting the same content again after a lost reply reuses the key, so
// the service cannot store the jobs twice.
import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { api, dataOf, listBody, newIdempotencyKey } from '../api.js';
import { useAction } from '../hooks/action.js';
import { Form, TextField } from '../components/fields.js';
import { type ListInput, ListField } from '../components/list-field.js';
import { ErrorMessage, Progress } from '../components/status.js';

interface Props {
  id: string;
  onPosted: (notes: string[]) => void;
}

const BLANK = { size: '', name: '', key: '' };

export function PostJob({ id, onPosted }: Props): VNode {
  const [draft, setDraft] = useState(BLANK);
  const edit = (change: Partial<typeof BLANK>): void =>
    setDraft({ ...draft, ...change, key: newIdempotencyKey() });
  const sizeInput = useRef<HTMLInputElement>(null);
  const { run, busy, error } = useAction();

  async function post(last: boolean): Promise<void> {
    const params = { path: { id }, query: { wait: 0 }, header: { 'idempotency-key': draft.key } };
    const body = { size: draft.size.trim(), name: draft.name || null, last };
    // Clear the form at once, so that the user can type the next job while this one is being sent.
    setDraft(BLANK);
    sizeInput.current!.focus();
    try {
      await dataOf(api.POST('/v1/sessions/{id}/jobs', { params, body }));
    } catch (failure) {
      setDraft(draft);
      throw failure;
    }
    onPosted([]);
  }

  return (
    <Form class="card" onSubmit={(button) => run(() => post(button === 'last'))}>
      <h2>Post a job</h2>
      <div class="pair">
        <TextField
          label="Size"
          inputMode="decimal"
          required
          inputRef={sizeInput}
          value={draft.size}
          onValue={(size) => edit({ size })}
        />
        <TextField
          label="Name"
          placeholder="Optional"
          value={draft.name}
          onValue={(name) => edit({ name })}
        />
      </div>
      <ErrorMessage error={error} />
      <div class="pair">
        <button class="primary" aria-disabled={busy}>
          Post
        </button>
        <button name="last" aria-disabled={busy}>
          Post as last
        </button>
      </div>
      <small>The last job closes the session. Make it the largest to keep the promise.</small>
    </Form>
  );
}

export function PostList({ id, onPosted }: Props): VNode {
  const [list, setList] = useState<ListInput>('');
  const header = useMemo(() => ({ 'idempotency-key': newIdempotencyKey() }), [list]);
  const { run, busy, error } = useAction();
  const details = useRef<HTMLDetailsElement>(null);

  // A file can be dropped on the window while this form is collapsed, so open the form to show it.
  function showList(given: ListInput): void {
    details.current!.open = true;
    setList(given);
  }

  async function post(last: boolean): Promise<void> {
    const params = { path: { id }, query: { wait: 0, last }, header };
    const { notes } = await dataOf(api.POST('/v1/sessions/{id}/jobs/batch', { params, ...listBody(list) }));
    setList('');
    onPosted(notes);
  }

  return (
    <div class="card">
      <details ref={details}>
        <summary>Post many at once</summary>
        <Form class="stack" onSubmit={(button) => run(() => post(button === 'last'))}>
          <ListField value={list} onValue={showList} rows={5} />
          {busy && <Progress>Posting…</Progress>}
          <ErrorMessage error={error} />
          <div class="buttons">
            <button disabled={!list}>Post all</button>
            <button name="last" disabled={!list}>
              Post and close
            </button>
          </div>
        </Form>
      </details>
    </div>
  );
}
