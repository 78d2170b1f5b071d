import { readFileSync } from 'node:fs';

/** The one code block of a page that has this text, so that a test runs what the manual really says. */
export function codeBlockWith(page, text) {
  const blocks = [...readFileSync(page, 'utf8').matchAll(/^```\w*\n(.*?)^```/gms)].map(([, code]) => code);
  const found = blocks.filter((code) => code.includes(text));
  if (found.length !== 1) throw new Error(`${page} has ${found.length} code blocks with ${text}`);
  return found[0];
}
