#!/usr/bin/env node
// Loads the parts of the program from the bytecode that the build cached, which saves parsing and compiling them.
// V8 ignores a cache from another version of Node, and then compiles as usual.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const parts = new Map<string, { exports: unknown }>();

function requirePart(name: string): unknown {
  if (!name.startsWith('./')) return require(name); // eslint-disable-line @typescript-eslint/no-require-imports
  if (!parts.has(name)) {
    const part = { exports: {} };
    parts.set(name, part);
    const filename = join(__dirname, 'parts', name);
    const script = new Script(readFileSync(filename, 'utf8'), {
      filename,
      cachedData: readFileSync(`${filename}.cache`),
    });
    script.runInThisContext()(part, requirePart, __dirname);
  }
  return parts.get(name)!.exports;
}

requirePart.resolve = require.resolve;
requirePart('./main.js');
