import { ALL_CHANGED, changeBit, type ClaimCheck, type TransitionSystem } from '@viab/compile';
import { Undecided, isTrue, type Claim, type Expr, type Trace } from '@viab/ir';
import type { SearchOptions } from './contract.js';
import { brokenClaim, deadlock, goalReached, type ClaimKind } from './findings.js';
import { GraphRecorder } from './graph.js';
import { Interrupted } from './interrupt.js';
import { Pacer } from './pacer.js';
import { StateSpace } from './space.js';
import { traceTo } from './trace.js';

const FIRST_LOOK = 100_000;
const LOOK_GROWTH = 8;

/** Breadth-first search, which throws a `Finding`, or what a formula throws, at the first violation. */
export class Search {
  space?: StateSpace;
  readonly graph?: GraphRecorder;
  /** Formulas whose value could not be found. The search goes on without what depended on them. */
  readonly undecided = new Set<Undecided>();
  initialCount = 0;
  transitions = 0;

  /** The state being expanded, and the place of the record being followed; -1 for none. */
  private current = -1;
  private record = -1;
  /** Whether the system's `after` holds a state that is being checked. */
  private arrived = false;

  private readonly checks: readonly { readonly kind: ClaimKind; readonly check: ClaimCheck }[];
  private readonly stepClaims: readonly { readonly claim: Claim; readonly holds: () => number }[];
  private readonly goal?: () => number;
  private readonly mayStop?: () => number;
  private readonly stateConstraint?: () => number;
  private readonly stepConstraint?: () => number;
  private readonly writes: readonly Int32Array[];

  constructor(
    private readonly system: TransitionSystem,
    private readonly options: SearchOptions,
  ) {
    const { model } = system;
    const claims = {
      invariant: model.invariants,
      assertion: model.assertions,
      temporal: options.watch?.state ?? [],
    };
    this.checks = Object.entries(claims)
      .filter(([, list]) => list.length > 0)
      .map(([kind, list]) => ({ kind: kind as ClaimKind, check: system.claims(list) }));
    this.stepClaims = (options.watch?.step ?? []).map((claim) => ({
      claim,
      holds: system.formula(claim.predicate),
    }));
    const compiled = (e: Expr | undefined, over: 'step' | 'after'): (() => number) | undefined =>
      e && system.formula(e, over);
    this.goal = compiled(model.goal, 'after');
    this.stateConstraint = compiled(model.stateConstraint, 'after');
    this.stepConstraint = compiled(model.stepConstraint, 'step');
    this.mayStop = model.mayStop && isTrue(model.mayStop) ? () => 1 : compiled(model.mayStop, 'step');
    this.writes = system.operations.map(({ writes }) => Int32Array.from(writes));
    if (options.keepGraph) this.graph = new GraphRecorder(system);
  }

  run(): void {
    this.addInitialStates();
    const { space } = this;
    const pacer = new Pacer();
    let [depth, depthEnd, nextLook] = [0, this.initialCount, FIRST_LOOK];
    for (let id = 0; space && id < space.size; id++) {
      if (id === depthEnd) [depth, depthEnd] = [depth + 1, space.size];
      this.checkLimit(space);
      if (id === nextLook && this.graph && this.options.onGraph) {
        nextLook *= LOOK_GROWTH;
        if (this.options.onGraph(this.graph.snapshot(space, this.initialCount)))
          throw new Interrupted('it had found enough');
      }
      if (pacer.isDue())
        this.options.onProgress?.({
          states: space.size,
          transitions: this.transitions,
          waiting: space.size - id,
          depth,
        });
      this.expand(space, id);
    }
  }

  /** The run to where the search stands; call it once, after the search has ended. */
  trace(): Trace | undefined {
    const { system, space, current, record } = this;
    const last = this.arrived && {
      state: system.valuation(system.after),
      ...(record >= 0 && { step: system.step(system.steps.data, record) }),
    };
    const before = space && current >= 0 ? traceTo(system, space, current) : [];
    return before.length > 0 || last ? { states: last ? [...before, last] : before } : undefined;
  }

  private checkLimit({ size }: StateSpace): void {
    const { maxStates } = this.options;
    if (maxStates !== undefined && size > maxStates)
      throw new Interrupted(`it passed its limit of ${maxStates} states`);
  }

  private addInitialStates(): void {
    const { system } = this;
    const all = Int32Array.from(system.slots.keys());
    const claims = system.claims(this.options.watch?.initial ?? []);
    const states = system.initialStates();
    while (!states.next().done) {
      this.arrived = true;
      const inside = !this.stateConstraint || this.stateConstraint() === 1;
      const space = (this.space ??= new StateSpace(system));
      if (!inside || space.add(all, -1) === this.initialCount) {
        this.initialCount = space.size;
        this.checkState(ALL_CHANGED);
        this.checkClaims('temporal', claims, ALL_CHANGED);
      }
      this.arrived = false;
      this.checkLimit(space);
    }
  }

  private expand(space: StateSpace, id: number): void {
    const { system, graph } = this;
    const { steps, state, after, operations } = system;
    this.current = id;
    space.enter(id);
    const complete = this.fireAll();
    if (!complete) graph?.incomplete.add(id);
    if (steps.length === 0 && complete && this.mayStop?.() !== 1) throw deadlock();

    for (let at = 0; at < steps.length;) {
      const { data } = steps;
      const { labelWidth, width } = operations[data[at]];
      const written = this.writes[data[at]];
      let changed = 0;
      for (let i = 0, from = at + 1 + labelWidth; i < written.length; i++) {
        const slot = written[i];
        if (data[from + i] === state[slot]) continue;
        after[slot] = data[from + i];
        changed |= changeBit(slot);
      }
      this.record = at;
      this.arrived = true;
      const target = this.follow(space, written, changed);
      if (target >= 0) graph?.add(at, labelWidth, target, space.isReduced);
      this.arrived = false;
      for (let i = 0; i < written.length; i++) after[written[i]] = state[written[i]];
      at += width;
    }
    graph?.endState();
  }

  /** Takes the step from `state` to `after`; gives the target's number, or -1 if a constraint excludes it. */
  private follow(space: StateSpace, written: Int32Array, changed: number): number {
    const { stepClaims, stateConstraint, stepConstraint } = this;
    for (let i = 0; i < stepClaims.length; i++)
      if (stepClaims[i].holds() === 0) throw brokenClaim('temporal', stepClaims[i].claim);
    if ((stateConstraint && stateConstraint() === 0) || (stepConstraint && stepConstraint() === 0)) {
      this.checkState(changed);
      this.graph?.constrained.add(this.current);
      return -1;
    }
    this.transitions++;
    if (changed === 0) return this.current;
    const { size } = space;
    const target = space.add(written, this.current);
    if (target === size) this.checkState(changed);
    return target;
  }

  /** Fills the step buffer, and says whether nothing is missing from it. */
  private fireAll(): boolean {
    const { steps, runtime, fireAll, fire } = this.system;
    const { faults } = runtime;
    const { cutCount, cycleCount } = faults;
    steps.length = 0;
    try {
      fireAll();
      // A state that can only spin inside a step is not at rest, so it is no deadlock.
      if (steps.length === 0 && faults.cycleCount !== cycleCount) faults.cut(faults.lastCycle);
      return faults.cutCount === cutCount;
    } catch (cause) {
      this.tolerate(cause);
    }
    steps.length = 0;
    for (const one of fire) {
      try {
        one();
      } catch (cause) {
        this.tolerate(cause);
      }
    }
    return false;
  }

  private checkState(changed: number): void {
    const { checks, goal } = this;
    for (let i = 0; i < checks.length; i++) this.checkClaims(checks[i].kind, checks[i].check, changed);
    if (goal && goal() === 1) throw goalReached(this.system.model.goal!.span);
  }

  private checkClaims(kind: ClaimKind, check: ClaimCheck, changed: number): void {
    try {
      const failed = check.firstFalse(changed);
      if (failed >= 0) throw brokenClaim(kind, check.parts[failed]);
    } catch (cause) {
      this.tolerate(cause);
    }
  }

  private tolerate(cause: unknown): void {
    if (!(cause instanceof Undecided)) throw cause;
    this.undecided.add(cause);
    this.system.runtime.heap.top = 0;
  }
}
