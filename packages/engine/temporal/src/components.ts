/** A part of a graph: some of its nodes, and the arcs between them that are not banned. */
export class Subgraph {
  /** An arc is left out while its entry is not zero. */
  readonly bans: Uint16Array;
  private readonly regions: Int32Array;
  private region = 0;
  private searches = 0;
  private readonly order: Int32Array;
  private readonly low: Int32Array;
  private readonly cursors: Int32Array;
  private readonly calls: Int32Array;
  private readonly stack: Int32Array;

  constructor(
    size: number,
    readonly offsets: Int32Array,
    readonly targets: Int32Array,
  ) {
    this.bans = new Uint16Array(offsets[size]);
    [this.regions, this.order, this.low, this.cursors, this.calls, this.stack] = Array.from(
      { length: 6 },
      () => new Int32Array(size),
    );
  }

  /** Makes it the part on these nodes. */
  focus(nodes: Int32Array): void {
    this.region++;
    for (let i = 0; i < nodes.length; i++) this.regions[nodes[i]] = this.region;
  }

  /** Of an arc out of one of its nodes. */
  has(arc: number): boolean {
    return this.bans[arc] === 0 && this.regions[this.targets[arc]] === this.region;
  }

  /** Whether an arc of the part on these nodes, which must be in focus, gives this answer to the test. */
  someArc(nodes: Int32Array, test: (node: number, arc: number) => boolean, answer: boolean): boolean {
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      for (let arc = this.offsets[node]; arc < this.offsets[node + 1]; arc++)
        if (this.has(arc) && test(node, arc) === answer) return true;
    }
    return false;
  }

  /** The strongly connected components that hold a cycle, nearest to the first nodes first (Tarjan, with no recursion). */
  *components(nodes: Int32Array): Generator<Int32Array> {
    const { members, ends } = this.split(nodes);
    for (let i = ends.length - 1; i >= 0; i--) yield members.subarray(i === 0 ? 0 : ends[i - 1], ends[i]);
  }

  private split(nodes: Int32Array): { members: Int32Array; ends: number[] } {
    const { offsets, targets, order, low, cursors, calls, stack } = this;
    const FINISHED = 0x7fffffff;
    const members = new Int32Array(nodes.length);
    const ends: number[] = [];
    let [visited, depth, height, listed] = [0, 0, 0, 0];
    const enter = (node: number): void => {
      order[node] = low[node] = ++visited;
      cursors[node] = offsets[node];
      calls[depth++] = stack[height++] = node;
    };
    this.focus(nodes);
    for (let i = 0; i < nodes.length; i++) order[nodes[i]] = 0;
    for (let i = 0; i < nodes.length; i++) {
      if (order[nodes[i]] === 0) enter(nodes[i]);
      while (depth > 0) {
        const node = calls[depth - 1];
        if (cursors[node] < offsets[node + 1]) {
          const arc = cursors[node]++;
          if (!this.has(arc)) continue;
          if (order[targets[arc]] === 0) enter(targets[arc]);
          else low[node] = Math.min(low[node], order[targets[arc]]);
          continue;
        }
        if (--depth > 0) low[calls[depth - 1]] = Math.min(low[calls[depth - 1]], low[node]);
        if (low[node] < order[node]) continue;
        const isCyclic = stack[height - 1] !== node || this.hasLoop(node);
        do {
          order[stack[--height]] = FINISHED;
          if (isCyclic) members[listed++] = stack[height];
        } while (stack[height] !== node);
        if (isCyclic) ends.push(listed);
      }
    }
    return { members, ends };
  }

  private hasLoop(node: number): boolean {
    for (let arc = this.offsets[node]; arc < this.offsets[node + 1]; arc++)
      if (this.targets[arc] === node && this.has(arc)) return true;
    return false;
  }

  /** A shortest way within the part in focus, from a node up to and along an arc that passes the test. */
  wayTo(start: number, test: (node: number, arc: number) => boolean): { node: number; arc: number }[] {
    const { offsets, targets, low: parents, cursors: via, calls: queue, order: seen } = this;
    // The component search leaves only positive numbers in `order`.
    const mark = --this.searches;
    seen[(queue[0] = start)] = mark;
    for (let head = 0, length = 1; head < length; head++) {
      const node = queue[head];
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        if (!this.has(arc)) continue;
        if (test(node, arc)) {
          const way = [{ node, arc }];
          for (let at = node; at !== start; at = parents[at]) way.push({ node: parents[at], arc: via[at] });
          return way.reverse();
        }
        const target = targets[arc];
        if (seen[target] === mark) continue;
        seen[(queue[length++] = target)] = mark;
        parents[target] = node;
        via[target] = arc;
      }
    }
    throw new Error('a component lacks an arc that it was found to have');
  }
}
