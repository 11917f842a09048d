import { isMainThread, parentPort, workerData } from 'node:worker_threads';
import { failure } from './cli/failure.js';
import { print, run } from './cli/run.js';
import type { DeepRun } from './interruption.js';

/** A reader that has seen enough, as `head` has, is no fault; losing the output in any other way is. */
function onOutputError({ code, message }: NodeJS.ErrnoException): void {
  if (code === 'EPIPE') return;
  process.stderr.write(`error[V021]: cannot write to standard output: ${message}\n`);
  process.exitCode = 4;
}

async function main(words: readonly string[]): Promise<void> {
  process.stdout.on('error', onOutputError);
  process.stderr.on('error', () => {});
  const terminals = [process.stdout.isTTY === true, process.stderr.isTTY === true] as const;
  let printout = await run(words, terminals);
  if (printout.overflowed) {
    const { runDeep } = await import('./cli/deep.js');
    printout = await runDeep(words, terminals).catch((cause) =>
      print(failure(cause), words.includes('--json'), terminals),
    );
  }
  process.exitCode = printout.status;
  if (printout.stderr) process.stderr.write(printout.stderr);
  if (printout.stdout) process.stdout.write(printout.stdout);
}

if (isMainThread) void main(process.argv.slice(2));
else {
  const { words, terminals } = workerData as DeepRun;
  void run(words, terminals).then((printout) => parentPort!.postMessage(printout));
}
