import type { TransitionSystem } from '@viab/compile';
import type { Expr } from '@viab/ir';
import type { StateGraph } from './contract.js';
import type { StateSpace } from './space.js';
import { IntList } from './store.js';

/** Records the edges as a search finds them, state by state. */
export class GraphRecorder {
  readonly incomplete = new Set<number>();
  readonly constrained = new Set<number>();
  private readonly offsets = new IntList();
  private readonly targets = new IntList();
  private readonly labels = new IntList();
  /** A label's node holds the start of a record. */
  private readonly labelNodes: number[] = [];
  private readonly labelsByNode = new Map<number, number>();

  constructor(private readonly system: TransitionSystem) {
    this.offsets.push(0);
  }

  /** An edge from the state being expanded, for the record at this place. */
  add(at: number, labelWidth: number, target: number, mayRepeat: boolean): void {
    const { heap } = this.system.runtime;
    const mark = heap.top;
    for (let i = 0; i <= labelWidth; i++) heap.push(this.system.steps.data[at + i]);
    const node = heap.intern(mark);
    let label = this.labelsByNode.get(node);
    if (label === undefined) this.labelsByNode.set(node, (label = this.labelNodes.push(node) - 1));
    if (mayRepeat && this.has(label, target)) return;
    this.targets.push(target);
    this.labels.push(label);
  }

  endState(): void {
    this.offsets.push(this.targets.length);
  }

  snapshot(space: StateSpace, initialCount: number): StateGraph {
    const { system, labelNodes, incomplete, constrained } = this;
    const expanded = this.offsets.length - 1;
    const offsets = new Int32Array(space.size + 1).fill(this.targets.length);
    offsets.set(this.offsets.view());
    let loaded = -1;
    const compile = (formula: Expr): ((state: number, after?: number) => number) => {
      const evaluate = system.formula(formula);
      return (state, after) => {
        if (loaded !== state) space.read((loaded = state), system.state);
        if (after !== undefined) space.read(after, system.after);
        system.runtime.heap.top = 0;
        return evaluate();
      };
    };
    return {
      size: space.size,
      initialCount,
      offsets,
      targets: this.targets.view(),
      labels: this.labels.view(),
      labelCount: labelNodes.length,
      step: (label) => system.step(system.runtime.heap.words(labelNodes[label])),
      valuation: (state) => (space.read(state, system.after), system.valuation(system.after)),
      isComplete: (state) => state < expanded && !incomplete.has(state),
      isConstrained: (state) => constrained.has(state),
      predicate: (formula) => {
        const evaluate = compile(formula);
        return (state, after) => evaluate(state, after) === 1;
      },
      evaluator: (formula) => {
        const evaluate = compile(formula);
        return (state, after) => system.runtime.codec.decode(evaluate(state, after), formula.type);
      },
    };
  }

  private has(label: number, target: number): boolean {
    for (let edge = this.offsets.data[this.offsets.length - 1]; edge < this.targets.length; edge++) {
      if (this.targets.data[edge] === target && this.labels.data[edge] === label) return true;
    }
    return false;
  }
}
