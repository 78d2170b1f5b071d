// This file runs before anything else, also on a Node as old as version 12. So it imports nothing, and must do without
// newer syntax such as `?.` and top-level `await`.

/**
 * Exits with 2 on a Node that cannot load the commands. They need `crypto.hash`, which came with 20.12 and 21.7. The
 * message names the supported versions, but those in between are let through, since `run` and `split` work on them.
 */
export function requireRecentNode(): void {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major >= 22 || (major === 21 && minor >= 7) || (major === 20 && minor >= 12)) return;
  console.error(
    `lastcall: This needs Node 20.19+, 22.12+ or 24+, but was started with Node ${process.versions.node}.`,
  );
  process.exit(2);
}
