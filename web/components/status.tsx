// Small pieces of feedback that every view uses: an error message, a state badge, a progress line and a list of notes.
import type { VNode } from 'preact';
import { inPlainWords } from '../field-errors.js';
import { useErrorInView } from '../hooks/error-in-view.js';

/** For an error that belongs to no field. */
export function ErrorMessage({ message }: { message?: string }): VNode | null {
  const element = useErrorInView(message);
  if (!message) return null;
  return (
    <p class="problem" role="alert" ref={element}>
      {message}
    </p>
  );
}

/** A coloured label such as "running". The state is also the CSS class that picks the colour. */
export function Badge({ state }: { state: string }): VNode {
  return <span class={`badge ${state.replaceAll(' ', '-')}`}>{state}</span>;
}

/** Says that something is loading. The stylesheet delays its appearance, so that a quick reply causes no flicker. */
export function Progress({ children }: { children: string }): VNode {
  return (
    <p class="progress" role="status">
      {children}
    </p>
  );
}

/** Remarks from the service, such as what it guessed, estimated or skipped in a list. */
export function Notes({
  notes,
  label = 'Notes on the list',
}: {
  notes: string[];
  label?: string;
}): VNode | null {
  if (notes.length === 0) return null;
  return (
    <ul class="notes" aria-label={label}>
      {notes.map((note) => (
        <li>{inPlainWords(note)}</li>
      ))}
    </ul>
  );
}
