import { isMainThread, parentPort, workerData } from 'node:worker_threads';

export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** What the main thread shares with the worker that runs a command again on a deep stack. */
export interface DeepRun {
  readonly words: readonly string[];
  readonly terminals: readonly [stdout: boolean, stderr: boolean];
  /** The number of `holdingSignals` under way; while there are any, the main thread passes signals on. */
  readonly holds: Int32Array;
}

function listen(listener: () => void): () => void {
  if (isMainThread) {
    for (const name of ENDING_SIGNALS) process.on(name, listener);
    return () => ENDING_SIGNALS.forEach((name) => process.off(name, listener));
  }
  const { holds } = workerData as DeepRun;
  parentPort!.on('message', listener);
  Atomics.add(holds, 0, 1);
  return () => {
    Atomics.sub(holds, 0, 1);
    parentPort!.off('message', listener);
  };
}

/** While the action runs, a signal that would end the process aborts the action instead, so that it can clean up. */
export async function holdingSignals<T>(action: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = listen(() => controller.abort());
  try {
    return await action(controller.signal);
  } finally {
    release();
  }
}
