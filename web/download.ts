/** In characters. A longer name is cut. If this is raised, a name may pass the 255 bytes that file systems allow. */
const MAX_NAME_LENGTH = 60;

/** Saves a fetched reply as a file. A plain link to the API would not work, since it cannot send the API key. */
export function download(content: Blob, name: string, extension: string): void {
  // The name comes from a user, so only its letters and digits are kept.
  const words = name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['lastcall'];
  const fileName = `${Array.from(words.join('-')).slice(0, MAX_NAME_LENGTH).join('')}.${extension}`;
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
