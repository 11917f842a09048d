// Z3 starts asynchronously and cannot be stopped from its own thread, so it lives in a worker that this one waits for.
import { MessageChannel, Worker, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { dimacsOf, type Cnf } from '../circuit/clauses.js';
import { SolverFailure, type Result, type Session } from './session.js';
import { Z3_WORKER } from './z3-worker.js';

const PARAMETERS: readonly (readonly [name: string, value: string])[] = [];

interface Request {
  /** Starts a new problem. */
  readonly dimacs?: string;
  readonly inputCount: number;
  readonly added: readonly (readonly number[])[];
}

function libraryPath(): string {
  try {
    return require.resolve('z3-solver/build/z3-built.js');
  } catch {
    throw new SolverFailure('the package z3-solver is not installed');
  }
}

class Thread {
  private readonly signal = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: MessagePort;
  private readonly worker: Worker;
  /** Still true after an interruption, when the thread must not be asked again. */
  isBusy = false;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const workerData = { library: libraryPath(), port: port2, signal: this.signal, parameters: PARAMETERS };
    this.port = port1;
    this.worker = new Worker(Z3_WORKER, { eval: true, workerData, transferList: [port2], execArgv: [] });
    this.worker.unref();
  }

  ask(request: Request, deadline: number): Result {
    this.isBusy = true;
    Atomics.store(this.signal, 0, 0);
    this.port.postMessage(request);
    // A late wake-up call for the previous request may end a wait early.
    while (Atomics.load(this.signal, 0) === 0)
      if (Atomics.wait(this.signal, 0, 0, Math.max(0, deadline - performance.now())) === 'timed-out')
        return 'time';
    const reply: { result?: Result; failure?: string } = receiveMessageOnPort(this.port)!.message;
    if (!reply.result) throw new SolverFailure(`Z3 gave no answer (${reply.failure})`);
    this.isBusy = false;
    return reply.result;
  }

  stop(): void {
    void this.worker.terminate();
  }
}

let thread: Thread | undefined;

function stopIfBusy(): void {
  if (!thread?.isBusy) return;
  thread.stop();
  thread = undefined;
}

/** Lets Z3 load while this thread does other work. */
export function startZ3(): Thread {
  stopIfBusy();
  return (thread ??= new Thread());
}

/** Only one may be open at a time. */
export function z3Session(cnf: Cnf): Session {
  const own = startZ3();
  const added: (readonly number[])[] = [];
  let isFed = false;
  return {
    solve(deadline) {
      const dimacs = isFed ? undefined : dimacsOf(cnf);
      isFed = true;
      return own.ask({ dimacs, inputCount: cnf.inputs, added: added.splice(0) }, deadline);
    },
    add: (clause) => void added.push(clause),
    close: stopIfBusy,
  };
}
