import type { VNode } from 'preact';

export function ErrorMessage({ error }: { error: Error | null }): VNode | null {
  return (
    error && (
      <p class="problem" role="alert">
        {error.message}
      </p>
    )
  );
}

/** A state in a word, which also picks its colour. */
export function Badge({ state }: { state: string }): VNode {
  return <span class={`badge ${state}`}>{state}</span>;
}

/** It appears after a moment, so that a quick answer causes no flicker. */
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
        <li>{note}</li>
      ))}
    </ul>
  );
}
