#!/usr/bin/env node
// The outer layer of dist/lastcall.mjs. Node parses and links a whole module before it runs any of it, so an old Node
// would fail with a SyntaxError before its version could be checked. The program is therefore carried as a string, and
// compiled after the check. Like node-version.ts, this file must keep to the syntax of Node 12.
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { requireRecentNode } from './node-version.js';

/** scripts/build.mjs fills this in with ../one-file.ts and all that it imports, as CommonJS. */
declare const BUNDLED_PROGRAM: string;

requireRecentNode();
compileFunction(BUNDLED_PROGRAM, ['require'], { filename: 'lastcall' })(createRequire(import.meta.url));
