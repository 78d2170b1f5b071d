// A job list as the user has given it: typed or pasted text, or a file. Both are plain data, so the tab can store them.
import { FieldError } from './field-errors.js';

export interface ListFile {
  name: string;
  size: number;
  /**
   * One character for each byte. The bytes are sent unchanged, so that the service can detect their encoding. This is null
   * after a reload if the file was too large for the tab's storage.
   */
  bytes: string | null;
}

export type ListInput = string | ListFile;

/** How many bytes become characters in one call. If this is raised, the call has too many arguments for some browsers. */
const BYTES_PER_CALL = 8192;

export function listFileOf(name: string, content: Uint8Array): ListFile {
  const parts: string[] = [];
  for (let start = 0; start < content.length; start += BYTES_PER_CALL)
    parts.push(String.fromCharCode(...content.subarray(start, start + BYTES_PER_CALL)));
  return { name, size: content.length, bytes: parts.join('') };
}

export const isEmpty = (list: ListInput): boolean => typeof list === 'string' && !list.trim();

/** Request options that send a job list unchanged, so that the service detects its format and encoding. */
export function listBody(list: ListInput): {
  body: string;
  bodySerializer: () => BodyInit;
  headers: Record<string, string>;
} {
  const content = typeof list === 'string' ? list : contentOf(list);
  return { body: '', bodySerializer: () => content, headers: { 'Content-Type': 'application/octet-stream' } };
}

function contentOf({ name, bytes }: ListFile): Blob {
  if (bytes === null)
    throw new FieldError('jobs', `“${name}” was too large to keep through a reload. Please give it again.`);
  const content = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) content[i] = bytes.charCodeAt(i);
  return new Blob([content]);
}
