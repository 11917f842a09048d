import { refuse, type Span } from '@viab/ir';
import { allTerms, type Action, type Body, type Program } from '../program.js';
import { GraphBuilder, type Graph, type Node } from './nodes.js';

export type Mark = 'end' | 'accept' | 'progress';
const MARKS: readonly Mark[] = ['end', 'accept', 'progress'];

/** A place where a process can be. */
export interface Point {
  /** Spin's state number. */
  readonly number: number;
  readonly span: Span;
  readonly labels: readonly string[];
  readonly marks: ReadonlySet<Mark>;
  /** In the order in which Spin tries them, which decides what `else` and `unless` mean. */
  readonly transitions: readonly Transition[];
}

export interface Transition {
  /** Spin's numbers for it: in a trail, and in the text of a replay. */
  readonly id: number;
  readonly number: number;
  readonly span: Span;
  readonly text: string;
  readonly action: Action | { readonly kind: 'd_step'; readonly entry: Point };
  /** Absent where the process, or the `d_step`, ends. */
  readonly target?: Point;
  /** The process goes on without interleaving, if it can. */
  readonly holds: boolean;
  /** The same for all transitions of one escape, which has priority over those after it. */
  readonly escape?: Node;
}

export interface Automaton {
  readonly body: Body;
  /** Those that can be reached, outside any `d_step`; the first is the start. */
  readonly points: readonly Point[];
  /** Every label, even where no process can stand. */
  readonly labels: ReadonlySet<string>;
}

export interface Flow {
  readonly processes: readonly Automaton[];
  readonly claims: readonly Automaton[];
  /** The `trace` or `notrace`. */
  readonly events?: Automaton;
}

export function buildFlow(program: Program): Flow {
  const builder = new GraphBuilder();
  for (const body of program.bodies) builder.add(body);
  for (const term of allTerms(program.formulas.map((formula) => formula.term)))
    if (term.kind === 'remoteLabel') builder.expose(term);
  const automata = [...builder.graphs.values()].map((graph) => new Flattener(graph).automaton());
  return {
    processes: automata.filter(({ body }) => body.kind === 'proctype'),
    claims: automata.filter(({ body }) => body.kind === 'never'),
    events: automata.find(({ body }) => body.kind.endsWith('trace')),
  };
}

/** The points that can be reached from one, without entering a `d_step`. */
export function reachableFrom(start: Point): Point[] {
  const found = new Set([start]);
  for (const point of found) for (const { target } of point.transitions) if (target) found.add(target);
  return [...found];
}

/** The simple statements of a transition, with where each stands. */
export function actionsOf({ action, span }: Transition): { action: Action; span: Span }[] {
  if (action.kind !== 'd_step') return [{ action, span }];
  return reachableFrom(action.entry).flatMap((point) => point.transitions.flatMap(actionsOf));
}

export const transitionsOf = ({ points }: Automaton): Transition[] =>
  points.flatMap((point) => point.transitions);

interface Edge {
  readonly node: Node;
  readonly escape?: Node;
}

const isBranching = ({ kind }: Node): boolean => kind === 'choice' || kind === 'block' || kind === 'atomic';
const isFalse = ({ action }: Node): boolean =>
  action?.kind === 'condition' && action.term.kind === 'constant' && action.term.value === 0;

/** The first real statement of a sequence that begins here. */
function opening(node: Node): Node {
  return node.kind === 'join'
    ? opening(node.next!)
    : node.kind === 'unless'
      ? opening(node.parts[0][0])
      : node;
}

function branchesOf(node: Node): Node[] {
  const firsts = node.parts.map(([first]) => opening(first));
  return node.kind === 'choice'
    ? firsts.filter((first) => !isFalse(first) || first.escapes.length > 0)
    : firsts;
}

const leavesOf = (node: Node): Node[] => (isBranching(node) ? branchesOf(node).flatMap(leavesOf) : [node]);

/** Turns a graph of statements into points and transitions. */
class Flattener {
  private readonly marks = new Map<Node, Set<Mark>>();
  private readonly edges = new Map<Node, Edge[]>();
  private readonly points = new Map<Node, Point & { transitions: Transition[] }>();

  constructor(private readonly graph: Graph) {}

  automaton(): Automaton {
    const { nodes, body, labels } = this.graph;
    // A jump keeps an atomic sequence going exactly when it lands in one.
    for (const node of nodes)
      if (node.kind === 'goto') node.holds = this.destination(node).isAtomic && node.isAtomic;
    const steps = nodes.filter((node) => node.kind !== 'unless');
    for (const node of steps)
      this.edges.set(
        node,
        leavesOf(node).map((leaf) => ({ node: leaf })),
      );
    for (const node of steps) if (!node.within) this.addEscapes(node);
    this.placeMarks(steps);

    const start = this.point(this.skipJumps(this.graph.first, false)!);
    for (const [node, point] of this.points) {
      point.transitions.push(...this.edges.get(node)!.map((edge) => this.transition(edge)));
      const elses = point.transitions.filter(({ action }) => action.kind === 'else');
      if (elses.length > 1 && !node.within)
        refuse('P014', 'this `else` competes with another', elses[1].span);
    }
    const points = reachableFrom(start)
      .slice(1)
      .sort((a, b) => a.span.start - b.span.start);
    return { body, points: [start, ...points], labels: new Set(labels.map(({ name }) => name)) };
  }

  private destination(jump: Node): Node {
    const destination = jump.destination!;
    let node: Node;
    if ('name' in destination) {
      const named = this.graph.labels.filter(({ name }) => name === destination.name);
      const enclosing = named.filter(({ scope }) =>
        scope.every((block, i) => destination.scope[i] === block),
      );
      const label = enclosing.sort((a, b) => a.scope.length - b.scope.length).at(-1) ?? named.at(-1);
      node = (label ?? refuse('P010', `there is no label \`${destination.name}\``, destination.span)).node;
    } else node = destination.exit!;
    return node.within === jump.within
      ? node
      : refuse('P014', 'a jump cannot enter or leave a `d_step`', jump.span);
  }

  /** Jumps are no steps, except one that leaves an atomic sequence. */
  private skipJumps(start: Node | undefined, holding: boolean): Node | undefined {
    const seen = new Set<Node>();
    for (let node = start; node;) {
      if (seen.has(node)) refuse('P014', 'these jumps form a loop with no statement in it', node.span);
      seen.add(node);
      if (!['goto', 'join', 'exit', 'unless'].includes(node.kind)) return node;
      const next =
        node.kind === 'goto' ? this.destination(node) : node.kind === 'unless' ? node.parts[0][0] : node.next;
      if (holding && !next?.holds && node.kind !== 'unless') return node;
      node = next;
    }
    return undefined;
  }

  private targetOf(node: Node): Node | undefined {
    return this.skipJumps(node.kind === 'goto' ? this.destination(node) : node.next, node.holds);
  }

  private addEscapes(node: Node): void {
    const edges = this.edges.get(node)!;
    for (const { node: step } of [...edges]) {
      for (const [first] of step.kind === 'join' ? [] : step.escapes.toReversed()) {
        const escape = this.skipJumps(first, step.holds)!;
        for (const edge of [...this.edges.get(escape)!])
          if (!edges.some((other) => other.node === edge.node)) edges.unshift({ node: edge.node, escape });
      }
    }
  }

  /** No process ever stands at the first statement of an option, so its labels also mark the point after it. */
  private placeMarks(steps: readonly Node[]): void {
    for (const node of this.graph.nodes)
      this.marks.set(node, new Set(node.action?.kind === 'end' ? ['end'] : []));
    for (const { name, node } of this.graph.labels)
      for (const mark of MARKS) if (name.startsWith(mark)) this.marks.get(node)!.add(mark);
    const pass = (from: Node, to: Node | undefined, only?: Mark): void => {
      for (const mark of this.marks.get(from)!)
        if (to && mark === (only ?? mark)) this.marks.get(to)!.add(mark);
    };
    const branching = steps.filter(isBranching);
    for (const branch of branching.flatMap(branchesOf))
      for (const leaf of leavesOf(branch)) pass(branch, leaf);
    for (const leaf of branching.flatMap(leavesOf)) pass(leaf, this.targetOf(leaf));
    for (const node of steps) if (node.kind === 'join') pass(node, this.targetOf(node), 'end');
  }

  private point(node: Node): Point {
    if (!this.points.has(node)) {
      const labels = this.graph.labels.filter((label) => label.node === node).map(({ name }) => name);
      const { number, span } = node;
      this.points.set(node, { number, span, labels, marks: this.marks.get(node)!, transitions: [] });
    }
    return this.points.get(node)!;
  }

  private transition({ node, escape }: Edge): Transition {
    const { id, number, span, text, holds } = node;
    const target = this.targetOf(node);
    const action: Transition['action'] =
      node.kind === 'd_step'
        ? { kind: 'd_step', entry: this.point(opening(node.parts[0][0])) }
        : (node.action ?? { kind: 'skip' });
    return { id, number, span, text, action, target: target && this.point(target), holds, escape };
  }
}
