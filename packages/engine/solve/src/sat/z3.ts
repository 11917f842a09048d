// Z3 starts asynchronously and cannot be stopped from its own thread, so it lives in a worker that this one waits for.
import { MessageChannel, Worker, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { dimacsOf, type Cnf } from '../circuit/clauses.js';
import { SolverFailure, type Result, type Session } from './session.js';
import { Z3_WORKER } from './z3-worker.js';

/**
 * Z3's defaults keep far more learnt clauses than suits problems of this size. These settings, close to Glucose's
 * and MiniSat's, take half the time or less on Alloy's harder examples.
 */
const PARAMETERS = {
  'sat.cardinality.solver': 'false',
  'sat.gc': 'glue',
  'sat.gc.initial': '2000',
  'sat.gc.increment': '200',
  'sat.phase': 'basic_caching',
  'sat.restart': 'luby',
  'sat.restart.initial': '100',
  'sat.variable_decay': '105',
};

interface Request {
  readonly problem?: {
    readonly dimacs: string;
    readonly inputCount: number;
    readonly canGrow: boolean;
  };
  readonly added: readonly (readonly number[])[];
}

function libraryPath(): string {
  try {
    return require.resolve('z3-solver/build/z3-built.js');
  } catch {
    throw new SolverFailure('the package z3-solver is not installed');
  }
}

/** Counts the replies of all threads. */
const bell = new Int32Array(new SharedArrayBuffer(4));

/** Sleeps until replies make the test true, or until the deadline. Gives the test's last result. */
export function waitUntil(test: () => boolean, deadline: number): boolean {
  for (;;) {
    const replies = Atomics.load(bell, 0);
    if (test()) return true;
    if (Atomics.wait(bell, 0, replies, Math.max(0, deadline - performance.now())) === 'timed-out')
      return test();
  }
}

const threads = new Set<Thread>();

class Thread {
  /** Whether a session has it. */
  isTaken = false;
  /** Whether a request has gone without a good reply, so that the thread must not be asked again. */
  private isOwing = false;
  private readonly signal = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: MessagePort;
  private readonly worker: Worker;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const workerData = {
      library: libraryPath(),
      port: port2,
      signal: this.signal,
      bell,
      parameters: PARAMETERS,
    };
    this.port = port1;
    this.worker = new Worker(Z3_WORKER, { eval: true, workerData, transferList: [port2], execArgv: [] });
    this.worker.unref();
    threads.add(this);
  }

  /** Does nothing if a request is under way. */
  ask(request: () => Request): void {
    if (this.isOwing) return;
    this.isOwing = true;
    Atomics.store(this.signal, 0, 0);
    this.port.postMessage(request());
  }

  hasReplied(): boolean {
    return Atomics.load(this.signal, 0) === 1;
  }

  reply(deadline: number): Result {
    if (!waitUntil(() => this.hasReplied(), deadline)) return 'time';
    const reply: { result?: Result; failure?: string } = receiveMessageOnPort(this.port)!.message;
    if (!reply.result) throw new SolverFailure(`Z3 gave no answer (${reply.failure})`);
    this.isOwing = false;
    return reply.result;
  }

  release(): void {
    this.isTaken = false;
    if (!this.isOwing) return;
    threads.delete(this);
    void this.worker.terminate();
  }
}

/** Takes back the threads of sessions that an interruption left open. */
export const releaseThreads = (): void => threads.forEach((thread) => thread.release());

export const hasIdleThread = (): boolean => [...threads].some(({ isTaken }) => !isTaken);

/** A new one loads Z3 while this thread does other work. */
export const idleThread = (): Thread => [...threads].find(({ isTaken }) => !isTaken) ?? new Thread();

/** `willGrow` says that clauses are likely to be added. */
export function z3Session(cnf: Cnf, willGrow: boolean): Session {
  const thread = idleThread();
  thread.isTaken = true;
  const added: (readonly number[])[] = [];
  let canGrow = false;
  function request(): Request {
    if (canGrow) return { added: added.splice(0) };
    // The bare SAT tactic is faster, but it would start afresh for each added clause.
    canGrow = willGrow || added.length > 0;
    return { problem: { dimacs: dimacsOf(cnf), inputCount: cnf.inputs, canGrow }, added: added.splice(0) };
  }
  return {
    start: () => thread.ask(request),
    isWorking: () => !thread.hasReplied(),
    solve: (deadline) => (thread.ask(request), thread.reply(deadline)),
    add: (clause) => void added.push(clause),
    close: () => thread.release(),
  };
}
