import { IntList } from '@viab/explore';
import { ACCEPT_ALL, type Automaton } from './automaton.js';
import { NO_EDGE, type Path, type Runs } from './runs.js';

/** The runs of the model in step with an automaton. Nodes are numbered breadth-first; an arc is a step of both. */
export class Product {
  /** For each node: the model's state, the automaton's, the node and edge that first led here, and its first arc. */
  readonly states = new IntList();
  private readonly owns = new IntList();
  private readonly parents = new IntList();
  private readonly via = new IntList();
  readonly offsets = new IntList();
  /** For each arc: its target node, the model's edge and the automaton's move. */
  readonly targets = new IntList();
  readonly edges = new IntList();
  readonly moves = new IntList();
  /** The nodes of one model state form a list; these hold node numbers plus one. */
  private readonly newest: Int32Array;
  private readonly older = new IntList();

  constructor(
    private readonly runs: Runs,
    readonly automaton: Automaton,
  ) {
    this.newest = new Int32Array(runs.size);
  }

  get size(): number {
    return this.states.length;
  }

  /** Builds it all; or, if `stopAtBadPrefix`, up to the first path after which any run is accepted, and gives that. */
  build(roots: readonly number[], stopAtBadPrefix: boolean): Path | undefined {
    const { runs, automaton } = this;
    for (const root of roots) this.nodeOf(root, automaton.rules.initial, -1, NO_EDGE);
    for (let node = 0; node < this.size; node++) {
      this.offsets.push(this.targets.length);
      const state = this.states.data[node];
      const own = this.owns.data[node];
      const common = automaton.react(own, state, NO_EDGE);
      if (stopAtBadPrefix && this.acceptsAll(common.moves)) return this.pathTo(node);
      for (let edge = runs.offsets[state]; edge < runs.offsets[state + 1]; edge++) {
        const { moves } = common.readsStep ? automaton.react(own, state, edge) : common;
        if (stopAtBadPrefix && common.readsStep && this.acceptsAll(moves)) return this.pathTo(node, [edge]);
        for (const move of moves) {
          this.targets.push(this.nodeOf(runs.targets[edge], automaton.moves[move].target, node, edge));
          this.edges.push(edge);
          this.moves.push(move);
        }
      }
    }
    this.offsets.push(this.targets.length);
    return undefined;
  }

  /** A shortest path to the node, and then some further edges. */
  pathTo(node: number, further: readonly number[] = []): Path {
    const edges = [];
    for (; this.parents.data[node] >= 0; node = this.parents.data[node]) edges.push(this.via.data[node]);
    return { start: this.states.data[node], edges: edges.reverse().concat(further) };
  }

  private acceptsAll(moves: readonly number[]): boolean {
    for (const move of moves) if (this.automaton.moves[move].target === ACCEPT_ALL) return true;
    return false;
  }

  private nodeOf(state: number, own: number, parent: number, edge: number): number {
    for (let link = this.newest[state]; link > 0; link = this.older.data[link - 1]) {
      if (this.owns.data[link - 1] === own) return link - 1;
    }
    this.older.push(this.newest[state]);
    this.states.push(state);
    this.owns.push(own);
    this.parents.push(parent);
    this.via.push(edge);
    return (this.newest[state] = this.size) - 1;
  }
}
