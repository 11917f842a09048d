import { Worker } from 'node:worker_threads';
import { ENDING_SIGNALS, type DeepRun } from '../interruption.js';
import type { Printout } from './run.js';

const STACK_MB = 256;

/**
 * Runs the command line again, in a thread with a large stack. The main thread's limit is fixed when Node starts,
 * and starting every command in a worker would slow them all.
 */
export function runDeep(words: readonly string[], terminals: DeepRun['terminals']): Promise<Printout> {
  const holds = new Int32Array(new SharedArrayBuffer(4));
  const workerData: DeepRun = { words, terminals, holds };
  const worker = new Worker(process.argv[1], { workerData, resourceLimits: { stackSizeMb: STACK_MB } });
  const release = (): void => ENDING_SIGNALS.forEach((name) => process.off(name, onSignal));
  function onSignal(name: NodeJS.Signals): void {
    if (Atomics.load(holds, 0) > 0) return worker.postMessage(name);
    release();
    process.kill(process.pid, name);
  }
  for (const name of ENDING_SIGNALS) process.on(name, onSignal);
  return new Promise<Printout>((resolve, reject) =>
    worker.once('message', resolve).once('error', reject),
  ).finally(release);
}
