#!/usr/bin/env node
import { run } from './cli/run.js';
import { widenStack } from './stack.js';

/** A reader that has seen enough, as `head` has, is no fault; losing the output in any other way is. */
function onOutputError({ code, message }: NodeJS.ErrnoException): void {
  if (code === 'EPIPE') return;
  process.stderr.write(`error[V021]: cannot write to standard output: ${message}\n`);
  process.exit(4);
}

process.stdout.on('error', onOutputError);
process.stderr.on('error', () => {});
widenStack();
process.exitCode = await run(process.argv.slice(2), process.stdout, process.stderr);
