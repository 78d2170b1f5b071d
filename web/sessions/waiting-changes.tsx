// Shows what is in the outbox (outbox.ts): a card in a session's own view, and a notice of refusals in the other views.
import type { VNode } from 'preact';
import { currentPath } from '../address.js';
import { ErrorMessage } from '../components/status.js';
import { placeError } from '../field-errors.js';
import { useRenderOn } from '../hooks/window-event.js';
import { STORED_EVENT } from '../tab-storage.js';
import { describe } from './changes.js';
import { useJobDrafts } from './drafts.js';
import { allWaiting, errorOf, isUnderWay, remove, retry, useWaiting, type Waiting } from './outbox.js';

export function WaitingChanges({ id }: { id: string }): VNode | null {
  const waiting = useWaiting(id);
  if (waiting.length === 0) return null;
  return (
    <section class="card waiting" aria-label="Waiting changes">
      <h2>Waiting to be sent</h2>
      {waiting.map((entry) => (
        <WaitingChange key={entry.key} entry={entry} />
      ))}
    </section>
  );
}

function WaitingChange({ entry }: { entry: Waiting }): VNode {
  const { change, refusal } = entry;
  const [, changeDrafts] = useJobDrafts();
  // A list is still in its own form, which shows the error beside it and can post it again.
  const isList = change.kind === 'list';

  function askAndRemove(click: MouseEvent): void {
    // The second click of a double click would hit the next change, which has moved under the pointer.
    if (click.detail > 1) return;
    if (isUnderWay(entry) && !confirm('This may already have reached the service. Stop sending it?')) return;
    if (isList) changeDrafts({ list: change.list });
    remove(entry);
  }

  return (
    <div class="waiting-change">
      <div class="spread">
        <span class="name">{describe(change)}</span>
        <span class="buttons">
          {refusal && !isList && (
            <button class="link" onClick={() => retry(entry)}>
              Try again
            </button>
          )}
          <button class="link" onClick={askAndRemove}>
            Remove
          </button>
        </span>
      </div>
      {refusal && isList && (
        <p class="field-error">
          It was refused. The reason is under "Post many at once", where you can post it again.
        </p>
      )}
      {!isList && <ErrorMessage message={placeError(errorOf(entry), []).other} />}
    </div>
  );
}

export function RefusalNotice(): VNode | null {
  useRenderOn(STORED_EVENT);
  const refused = allWaiting().find(
    ({ session, refusal }) => refusal && currentPath() !== `sessions/${session}`,
  );
  if (!refused) return null;
  return (
    <p class="problem refusal" role="alert">
      A change that you made was refused. <a href={`#/sessions/${refused.session}`}>Open its session</a>
    </p>
  );
}
