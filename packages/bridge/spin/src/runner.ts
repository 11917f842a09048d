import { simulate, type Simulator } from '@viab/explore';
import {
  AssertionFailed,
  INTEGER,
  IllDefined,
  build,
  type Model,
  type Reading,
  type Step,
  type Valuation,
} from '@viab/ir';

/** One process's part in an operation. */
export interface Part {
  readonly proctype: string;
  /** Absent where it is a parameter of the operation. */
  readonly pid?: number;
  readonly transition: number;
  readonly state: number;
  readonly kind: 'jump' | 'd_step' | 'end' | 'timeout' | 'other';
  readonly holds: boolean;
  readonly isLabelled: boolean;
  readonly merges: 'never' | 'inAtomic' | 'anywhere';
}

/** A Promela model with one operation for each statement, and Spin's numbers for them. */
export interface NumberedReading extends Reading {
  readonly parts: ReadonlyMap<string, readonly Part[]>;
  readonly claims: readonly (string | undefined)[];
  readonly acceptance: string;
}

export type Fault = AssertionFailed | IllDefined;

export const isFault = (cause: unknown): cause is Fault =>
  cause instanceof AssertionFailed || cause instanceof IllDefined;

/** A step that was taken, or that ran into an error. `pids` go with `parts`. */
export interface Move {
  readonly parts: readonly Part[];
  readonly pids: readonly number[];
  readonly step: Step;
  /** After an error, the state before it. */
  readonly state: Valuation;
  readonly fault?: Fault;
}

/** Stands for whichever process can take the part. */
export const ANY = -1;

/** Further state variables that pick the pid parameters, so that no other process's error gets in the way. */
const CHOSEN = [build.declare('chosen pid', INTEGER), build.declare('chosen receiver', INTEGER)];

function steerable(model: Model): Model {
  const any = build.integer(ANY);
  return {
    ...model,
    variables: [...model.variables, ...CHOSEN],
    initialisation: build.sequential([
      ...CHOSEN.map((chosen) => build.assign(chosen, any)),
      model.initialisation,
    ]),
    operations: model.operations.map((operation) => {
      const picks = operation.parameters.map((parameter, i) =>
        build.member(build.name(CHOSEN[i]), build.set(INTEGER, [any, build.name(parameter)])),
      );
      return { ...operation, guard: build.and([operation.guard, ...picks]) };
    }),
  };
}

/** Runs chosen statements of chosen processes. */
export class Runner {
  readonly simulator: Simulator;
  private readonly byPid = new Map<number, [string, readonly Part[]][]>();

  constructor(
    model: Model,
    private readonly parts: NumberedReading['parts'],
  ) {
    this.simulator = simulate(steerable(model));
  }

  /** The first executable operation that the processes can take, in the parts that `fits` accepts. */
  move(
    state: Valuation,
    pids: readonly number[],
    fits: (parts: readonly Part[]) => boolean,
  ): Move | undefined {
    for (const [operation, parts] of this.operationsOf(pids[0])) {
      const wanted = parts.map((_, i) => pids[i] ?? ANY);
      if (
        !parts.every(({ pid }, i) => pid === undefined || wanted[i] === ANY || pid === wanted[i]) ||
        !fits(parts)
      )
        continue;
      const chosen = wanted.filter((_, i) => parts[i].pid === undefined);
      try {
        const [next] = this.simulator.successors(steered(state, chosen), operation);
        if (next) return { parts, pids: wanted, step: next.step, state: steered(next.state, []) };
      } catch (cause) {
        if (!isFault(cause)) throw cause;
        return {
          parts,
          pids: wanted,
          step: { operation, args: chosen.map(BigInt), results: [] },
          state,
          fault: cause,
        };
      }
    }
    return undefined;
  }

  private operationsOf(pid: number): [string, readonly Part[]][] {
    if (!this.byPid.has(pid))
      this.byPid.set(
        pid,
        [...this.parts].filter(([, [first]]) => pid === ANY || (first.pid ?? pid) === pid),
      );
    return this.byPid.get(pid)!;
  }
}

function steered(state: Valuation, pids: readonly number[]): Valuation {
  const values = CHOSEN.map(({ name }, i) => [name, BigInt(pids[i] ?? ANY)] as const);
  return values.every(([name, value]) => state.get(name) === value) ? state : new Map([...state, ...values]);
}
