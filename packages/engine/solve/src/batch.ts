// Several problems at once: one is encoded while Z3's threads work on others.
import { availableParallelism } from 'node:os';
import { AssertionFailed, IllDefined } from '@viab/ir';
import type { Answer, Problem, SolveOptions } from './contract.js';
import { warmUp } from './sat/choice.js';
import type { Session } from './sat/session.js';
import { hasIdleThread, releaseThreads, waitUntil } from './sat/z3.js';
import { deadlineOf, solving } from './solve.js';

const MOST_THREADS = 4;
/** A further thread takes about this long to be of use, so none is started for work that is younger. */
const PATIENCE_MS = 600;

/** An answer, or what `solve` would throw. */
export type Outcome = Answer | IllDefined | AssertionFailed;

interface Task {
  readonly index: number;
  readonly steps: Generator<Session | undefined, Answer>;
  readonly deadline: number;
  session?: Session;
  started?: number;
}

/** The time limit is for all together. A problem may take half of what is left, and the last all of it. */
export function solveEach(problems: readonly Problem[], options: SolveOptions = {}): Outcome[] {
  releaseThreads();
  warmUp(options);
  const end = deadlineOf(options);
  const most = Math.min(availableParallelism(), MOST_THREADS);
  const outcomes: Outcome[] = [];
  const running = new Set<Task>();

  function advance(task: Task): void {
    running.delete(task);
    try {
      const step = task.steps.next();
      if (step.done) outcomes[task.index] = step.value;
      else if (step.value)
        running.add(Object.assign(task, { session: step.value, started: performance.now() }));
    } catch (cause) {
      if (!(cause instanceof IllDefined || cause instanceof AssertionFailed)) throw cause;
      outcomes[task.index] = cause;
    }
  }

  const isDue = ({ session, deadline }: Task): boolean =>
    !session!.isWorking?.() || performance.now() >= deadline;
  /** Finishes those that are due, after waiting for one until the given time at most. */
  function collect(until: number): void {
    const tasks = [...running];
    waitUntil(() => tasks.some(isDue), Math.min(until, ...tasks.map(({ deadline }) => deadline)));
    tasks.filter(isDue).forEach(advance);
  }

  problems.forEach((problem, index) => {
    const now = performance.now();
    const deadline = now + (end - now) / Math.min(2, problems.length - index);
    const task = { index, deadline, steps: solving(problem, options, deadline) };
    advance(task);
    if (outcomes[index]) return;
    collect(0);
    while (running.size >= most) collect(Infinity);
    if (running.size > 0 && !hasIdleThread())
      collect(Math.max(...[...running].map(({ started }) => started!)) + PATIENCE_MS);
    advance(task);
    collect(0);
  });
  while (running.size > 0) collect(Infinity);
  return outcomes;
}
