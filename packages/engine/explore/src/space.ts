import type { TransitionSystem } from '@viab/compile';
import type { Type } from '@viab/ir';
import { IntList, Packing, RowSet, Rows } from './store.js';
import { Symmetry } from './symmetry.js';

/** The states found so far, numbered in that order, each with the state from which it was found. */
export class StateSpace {
  readonly parents = new IntList();
  private readonly packing: Packing;
  private readonly visited = new RowSet();
  /** The row of the state being expanded, and that of its successor. */
  private readonly source: Int32Array;
  private readonly target: Int32Array;
  private readonly reduction?: Reduction;
  private readonly states: Rows;

  /** The system's `after` must hold the first state. */
  constructor(private readonly system: TransitionSystem) {
    const types = system.slots.map(({ type }) => type);
    this.packing = packingFor(system, system.after, types);
    this.source = this.packing.blankRow();
    this.target = this.packing.blankRow();
    const { stateIdentity, symmetries } = system.model;
    if (stateIdentity || symmetries.length > 0) this.reduction = new Reduction(system, types);
    this.states = this.reduction ? new Rows() : this.visited.rows;
  }

  get size(): number {
    return this.parents.length;
  }

  /** Whether different states may count as one. */
  get isReduced(): boolean {
    return this.reduction !== undefined;
  }

  read(id: number, vector: Int32Array): void {
    this.states.read(id, this.target, this.packing.stride);
    this.packing.unpack(this.target, vector);
  }

  /** Puts the state in the system's `state` and `after`, for its successors to be added. */
  enter(id: number): void {
    const { state, after } = this.system;
    this.states.read(id, this.source, this.packing.stride);
    this.packing.unpack(this.source, state);
    for (let slot = 0; slot < state.length; slot++) after[slot] = state[slot];
  }

  /** The number of the state in `after`, which differs from the entered one in these slots at most. */
  add(written: Int32Array, parent: number): number {
    const { packing, source, target } = this;
    const { state, after } = this.system;
    const size = this.parents.length;
    let id = this.reduction ? this.reduction.identify(this.visited) : size;
    if (id < size) return id;

    for (let i = 0; i < packing.stride; i++) target[i] = source[i];
    for (let i = 0; i < written.length; i++) {
      const slot = written[i];
      if (parent < 0 || after[slot] !== state[slot]) packing.set(target, slot, after[slot]);
    }
    id = this.reduction ? this.states.add(target, packing.stride) : this.visited.add(target, packing.stride);
    if (id === size) this.parents.push(parent);
    return id;
  }
}

function packingFor(system: TransitionSystem, first: Int32Array, types: readonly Type[]): Packing {
  const rangeOf = (type: Type): number | undefined =>
    type.kind === 'boolean'
      ? 2
      : type.kind === 'given'
        ? system.runtime.codec.elementsOf(type).length
        : undefined;
  return new Packing(first, types.map(rangeOf));
}

/** Tells states apart by their view, or up to symmetry. The states themselves are kept too, so traces are real runs. */
class Reduction {
  private readonly view?: () => number;
  private readonly symmetry?: Symmetry;
  private readonly key: Int32Array;
  private readonly packing: Packing;
  private readonly row: Int32Array;
  /** Slots of constants are part of any view. */
  private readonly kept: number;

  constructor(
    private readonly system: TransitionSystem,
    slotTypes: readonly Type[],
  ) {
    const { stateIdentity, symmetries, variables } = system.model;
    this.kept = slotTypes.length - (stateIdentity ? variables.length : 0);
    const types = stateIdentity ? [...slotTypes.slice(0, this.kept), stateIdentity.type] : slotTypes;
    this.view = stateIdentity && system.formula(stateIdentity, 'after');
    if (symmetries.length > 0) this.symmetry = new Symmetry(system, types);
    this.key = new Int32Array(types.length);
    this.packing = packingFor(system, this.key, types);
    this.row = this.packing.blankRow();
  }

  /** The number of the class of the state in `after`. */
  identify(classes: RowSet): number {
    const { key, packing, row } = this;
    for (let slot = 0; slot < this.kept; slot++) key[slot] = this.system.after[slot];
    if (this.view) key[this.kept] = this.view();
    this.symmetry?.canonicalise(key);
    for (let slot = 0; slot < key.length; slot++) packing.set(row, slot, key[slot]);
    return classes.add(row, packing.stride);
  }
}
