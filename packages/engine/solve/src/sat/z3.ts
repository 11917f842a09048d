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
    readonly parameters: Readonly<Record<string, string>>;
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

class Thread {
  private readonly signal = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: MessagePort;
  private readonly worker: Worker;
  /** Still true after an interruption, when the thread must not be asked again. */
  isBusy = false;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const workerData = { library: libraryPath(), port: port2, signal: this.signal };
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

/** Only one may be open at a time. `willGrow` says that clauses are likely to be added. */
export function z3Session(cnf: Cnf, willGrow: boolean): Session {
  const own = startZ3();
  const added: (readonly number[])[] = [];
  let canGrow = false;
  return {
    solve(deadline) {
      if (canGrow) return own.ask({ added: added.splice(0) }, deadline);
      // Eliminating variables is faster, but no clause can be added afterwards.
      canGrow = willGrow || added.length > 0;
      const parameters = { ...PARAMETERS, 'sat.override_incremental': String(!canGrow) };
      const problem = { dimacs: dimacsOf(cnf), inputCount: cnf.inputs, parameters };
      return own.ask({ problem, added: added.splice(0) }, deadline);
    },
    add: (clause) => void added.push(clause),
    close: stopIfBusy,
  };
}
