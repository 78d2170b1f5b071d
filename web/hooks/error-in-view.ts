import type { Ref } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/**
 * Returns a ref for the element that shows `message`, and scrolls to that element when the message appears. It does not
 * scroll away from a field in which the user is typing, unless that is the error's own field, with the id `fieldId`.
 */
export function useErrorInView(message: string | undefined, fieldId?: string): Ref<HTMLParagraphElement> {
  const element = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    const focused = document.activeElement;
    const isTypingElsewhere = focused?.matches('input, textarea') && focused.id !== fieldId;
    if (!isTypingElsewhere) element.current?.scrollIntoView({ block: 'nearest' });
  }, [message]);
  return element;
}
