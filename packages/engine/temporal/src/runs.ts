import type { StateGraph } from '@viab/explore';
import type { PathSemantics, Trace } from '@viab/ir';

/** The label of a step in which a state repeats. */
export const REPEAT = -1;
/** The label of the loop that stands for the end of a finite run. */
export const END = -2;
/** In place of an edge, where only the state is known. */
export const NO_EDGE = -1;

/** Edges of `Runs` from an initial state; those from `loop` on come back to where they began. */
export interface Path {
  readonly start: number;
  readonly edges: readonly number[];
  readonly loop?: number;
}

/** The state graph with the loops that the path semantics adds, so that its infinite paths are the model's runs. */
export class Runs {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  readonly labels: Int32Array;

  constructor(
    readonly graph: StateGraph,
    readonly paths: PathSemantics,
  ) {
    const loops = (state: number): boolean =>
      paths === 'stuttering' ||
      (graph.offsets[state] === graph.offsets[state + 1] &&
        graph.isComplete(state) &&
        !graph.isConstrained(state));
    this.size = graph.size;
    let added = 0;
    for (let state = 0; state < graph.size; state++) if (loops(state)) added++;
    ({ offsets: this.offsets, targets: this.targets, labels: this.labels } = graph);
    if (added === 0) return;

    this.offsets = new Int32Array(graph.size + 1);
    this.targets = new Int32Array(graph.offsets[graph.size] + added);
    this.labels = new Int32Array(this.targets.length);
    for (let state = 0, edge = 0; state < graph.size; state++) {
      if (loops(state)) {
        this.targets[edge] = state;
        this.labels[edge++] = paths === 'finite' ? END : REPEAT;
      }
      for (let from = graph.offsets[state]; from < graph.offsets[state + 1]; from++) {
        this.targets[edge] = graph.targets[from];
        this.labels[edge++] = graph.labels[from];
      }
      this.offsets[state + 1] = edge;
    }
  }

  /** Whether all of the state's steps are edges. */
  isWhole(state: number): boolean {
    return this.graph.isComplete(state) && !this.graph.isConstrained(state);
  }

  /** A shortest path from one of `starts` to a state that is `wanted`, leaving only states that are `open`. */
  shortestPath(
    starts: readonly number[],
    wanted: (state: number) => boolean,
    open: (state: number) => boolean = () => true,
  ): Path | undefined {
    const parents = new Int32Array(this.size).fill(-1);
    const via = new Int32Array(this.size);
    const queue = new Int32Array(this.size);
    let length = 0;
    for (const start of starts) parents[(queue[length++] = start)] = start;
    for (let head = 0; head < length; head++) {
      let state = queue[head];
      if (wanted(state)) {
        const edges = [];
        for (; parents[state] !== state; state = parents[state]) edges.push(via[state]);
        return { start: state, edges: edges.reverse() };
      }
      if (!open(state)) continue;
      for (let edge = this.offsets[state]; edge < this.offsets[state + 1]; edge++) {
        const target = this.targets[edge];
        if (parents[target] >= 0) continue;
        parents[(queue[length++] = target)] = state;
        via[target] = edge;
      }
    }
    return undefined;
  }

  get initialStates(): number[] {
    return Array.from({ length: this.graph.initialCount }, (_, state) => state);
  }

  lastState({ start, edges }: Path): number {
    return edges.length === 0 ? start : this.targets[edges[edges.length - 1]];
  }

  trace(path: Path): Trace {
    const { start, edges, loop } = tighten(path);
    const staysPut = loop !== undefined && edges.slice(loop).every((edge) => this.labels[edge] < 0);
    const shown = edges.slice(0, staysPut ? loop : undefined).filter((edge) => this.labels[edge] !== END);
    const states = shown.map((edge) => ({
      ...(this.labels[edge] >= 0 && { step: this.graph.step(this.labels[edge]) }),
      state: this.graph.valuation(this.targets[edge]),
    }));
    const ends = loop === undefined || this.labels[edges[loop]] === END;
    return { states: [{ state: this.graph.valuation(start) }, ...states], ...(!ends && { loop }) };
  }
}

/** The same run, written with the shortest loop and then the shortest way into it. */
function tighten(path: Path): Path {
  if (path.loop === undefined) return path;
  const cycle = path.edges.slice(path.loop);
  const repeatsAfter = (length: number): boolean =>
    cycle.length % length === 0 && cycle.every((edge, i) => edge === cycle[i % length]);
  let period = 1;
  while (!repeatsAfter(period)) period++;
  let loop = path.loop;
  while (loop > 0 && path.edges[loop - 1] === path.edges[loop - 1 + period]) loop--;
  return { start: path.start, edges: path.edges.slice(0, loop + period), loop };
}
