#!/usr/bin/env node
// Starts the bundled program from the bytecode that the build cached, which saves parsing and compiling it.
// V8 ignores a cache from another version of Node, and then compiles as usual.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'main.js');
const cachedData = readFileSync(join(__dirname, 'main.cache'));
new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(require, __dirname);
