// CTL by labelling. Where the graph lacks steps, a formula may hold surely, or only possibly.
import { refuse, type Formula } from '@viab/ir';
import { NO, YES, type Atom, type Atoms } from './atoms.js';
import { END, NO_EDGE, type Path, type Runs } from './runs.js';
import { Terms, testOf, type EdgeTest } from './terms.js';
import { UNBOUND, translations, type Bindings, type Translator } from './translate.js';

type Node =
  | { readonly kind: 'local'; readonly surely: EdgeTest; readonly surelyNot: EdgeTest }
  | { readonly kind: 'and'; readonly operands: readonly Node[] }
  | { readonly kind: 'not'; readonly operand: Node }
  | { readonly kind: 'EX'; readonly step: Atom; readonly operand: Node }
  | Until;

type Until = { readonly kind: 'EU' | 'AU'; readonly left: Node; readonly right: Node };
type StateTest = (state: number) => boolean;

const and = (...operands: Node[]): Node => ({ kind: 'and', operands });
const not = (operand: Node): Node => (operand.kind === 'not' ? operand.operand : { kind: 'not', operand });
const or = (...operands: Node[]): Node => not(and(...operands.map(not)));

function nodeOf(formula: Formula, atoms: Atoms, translator: Translator, bindings: Bindings): Node {
  const node = (operand: Formula, inner = bindings): Node => nodeOf(operand, atoms, translator, inner);

  function quantified(isUniversal: boolean, path: Formula): Node {
    const until = (left: Node, right: Node): Node => ({ kind: isUniversal ? 'AU' : 'EU', left, right });
    const release = (left: Node, right: Node): Node =>
      not({ kind: isUniversal ? 'EU' : 'AU', left: not(left), right: not(right) });
    const next = (step: Atom, operand: Node): Node =>
      isUniversal ? not({ kind: 'EX', step, operand: not(operand) }) : { kind: 'EX', step, operand };
    switch (path.kind) {
      case 'next':
        return next(atoms.step({}), node(path.operand));
      case 'eventually':
        return until(and(), node(path.operand));
      case 'always':
        return release(or(), node(path.operand));
      case 'until':
        return until(node(path.left), node(path.right));
      case 'release':
        return release(node(path.left), node(path.right));
      case 'weakUntil': {
        const right = node(path.right);
        return release(right, or(right, node(path.left)));
      }
    }
    const [step, then, more] = isUniversal
      ? path.kind === 'implies'
        ? [path.left, path.right]
        : []
      : path.kind === 'and'
        ? path.operands
        : [];
    if (step?.kind !== 'step' || then?.kind !== 'next' || more) {
      refuse('L002', 'a path quantifier must stand directly before X, F, G, U, W or R', path.span);
    }
    return next(atoms.step(translator.action(step.action, bindings)), node(then.operand));
  }

  switch (formula.kind) {
    case 'state':
    case 'enabled':
    case 'sink':
    case 'deterministic':
    case 'controller': {
      const [surely, surelyNot] = [true, false].map((positive) =>
        testOf(translator.term(formula, positive, bindings)),
      );
      return { kind: 'local', surely, surelyNot };
    }
    case 'not':
      return not(node(formula.operand));
    case 'and':
    case 'or':
      return (formula.kind === 'and' ? and : or)(...formula.operands.map((operand) => node(operand)));
    case 'forall':
    case 'exists':
      return (formula.kind === 'forall' ? and : or)(
        ...translator.instances(formula.over, bindings).map((inner) => node(formula.operand, inner)),
      );
    case 'implies':
      return or(not(node(formula.left)), node(formula.right));
    case 'equivalent': {
      const [left, right] = [node(formula.left), node(formula.right)];
      return or(and(left, right), and(not(left), not(right)));
    }
    case 'allPaths':
    case 'somePath':
      return quantified(formula.kind === 'allPaths', formula.operand);
    default:
      return refuse(
        'L002',
        'in CTL this operator needs a path quantifier before it, or has no meaning',
        formula.span,
      );
  }
}

export interface BranchingResult {
  readonly holds: boolean | undefined;
  /** The counterexample, or a witness if the formula has one. */
  readonly path?: Path;
}

export class BranchingChecker {
  private readonly runs: Runs;
  private readonly sure = new Map<Node, StateTest>();
  private readonly possible = new Map<Node, StateTest>();
  private incoming?: { offsets: Int32Array; sources: Int32Array };

  constructor(private readonly atoms: Atoms) {
    this.runs = atoms.runs;
  }

  check(formula: Formula): BranchingResult {
    let result: BranchingResult = { holds: true };
    const translate = (translator: Translator): Node => nodeOf(formula, this.atoms, translator, UNBOUND);
    for (const [node, roots] of translations(this.atoms, new Terms(), translate)) {
      const refuted = roots.find(this.test(not(node), true));
      if (refuted !== undefined)
        return { holds: false, path: this.explain(not(node), { start: refuted, edges: [] }) };
      if (!roots.every(this.test(node, true))) result = { holds: undefined };
      else if (result.holds && !result.path) {
        const path = this.explain(node, { start: roots[0], edges: [] });
        if (path.edges.length > 0) result = { holds: true, path };
      }
    }
    return result;
  }

  /** Where the node holds: whatever the missing steps are if `surely`, or else for some choice of them. */
  private test(node: Node, surely: boolean): StateTest {
    const known = surely ? this.sure : this.possible;
    if (!known.has(node)) known.set(node, this.label(node, surely));
    return known.get(node)!;
  }

  private label(node: Node, surely: boolean): StateTest {
    const { runs } = this;
    switch (node.kind) {
      case 'local':
        return surely ? (state) => node.surely(state, NO_EDGE) : (state) => !node.surelyNot(state, NO_EDGE);
      case 'not': {
        const operand = this.test(node.operand, !surely);
        return (state) => !operand(state);
      }
      case 'and': {
        const operands = node.operands.map((operand) => this.test(operand, surely));
        return (state) => operands.every((operand) => operand(state));
      }
      case 'EX': {
        const operand = this.test(node.operand, surely);
        const values = new Uint8Array(runs.size);
        const holds = (state: number): boolean =>
          this.edgeTo(state, operand, node.step, surely) !== NO_EDGE || (!surely && !runs.isWhole(state));
        return (state) => (values[state] ||= holds(state) ? YES : NO) === YES;
      }
      default:
        return this.until(node, surely);
    }
  }

  private edgeTo(state: number, wanted: StateTest, step: Atom, surely = true): number {
    const { offsets, targets } = this.runs;
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      const value = step.value(state, edge);
      if ((surely ? value === YES : value !== NO) && wanted(targets[edge])) return edge;
    }
    return NO_EDGE;
  }

  /** Spreads backwards from `right`: over one edge into the set for `EU`, over the last edge outside it for `AU`. */
  private until({ kind, left, right }: Until, surely: boolean): StateTest {
    const { runs } = this;
    const { offsets, sources } = (this.incoming ??= reversed(runs));
    const [passes, arrives] = [this.test(left, surely), this.test(right, surely)];
    const inside = new Uint8Array(runs.size);
    const needed = new Int32Array(runs.size);
    const queue = new Int32Array(runs.size);
    let length = 0;
    for (let state = 0; state < runs.size; state++) {
      const isWhole = runs.isWhole(state);
      const degree = runs.offsets[state + 1] - runs.offsets[state];
      needed[state] = kind === 'EU' ? Number(surely || isWhole) : surely && !isWhole ? degree + 1 : degree;
      if (arrives(state) || (needed[state] === 0 && passes(state))) inside[(queue[length++] = state)] = 1;
    }
    for (let head = 0; head < length; head++) {
      for (let i = offsets[queue[head]]; i < offsets[queue[head] + 1]; i++) {
        const source = sources[i];
        if (!inside[source] && --needed[source] === 0 && passes(source))
          inside[(queue[length++] = source)] = 1;
      }
    }
    return (state) => inside[state] === 1;
  }

  /** Extends a path, at whose end the node surely holds, as far as one path can show why. */
  private explain(node: Node, path: Path): Path {
    const { runs } = this;
    const state = runs.lastState(path);
    const along = (edges: readonly number[]): Path => ({
      start: path.start,
      edges: path.edges.concat(edges),
    });
    switch (node.kind) {
      case 'and':
        for (const operand of node.operands) {
          const longer = this.explain(operand, path);
          if (longer.edges.length > path.edges.length) return longer;
        }
        return path;
      case 'EX':
        return this.explain(
          node.operand,
          along([this.edgeTo(state, this.test(node.operand, true), node.step)]),
        );
      case 'EU':
        return this.explain(
          node.right,
          along(runs.shortestPath([state], this.test(node.right, true), this.test(node.left, true))!.edges),
        );
      case 'not': {
        const { operand } = node;
        if (operand.kind === 'and')
          return this.explain(
            operand.operands.map(not).find((option) => this.test(option, true)(state))!,
            path,
          );
        if (operand.kind !== 'AU') return path;
        const [avoids, blocked] = [this.test(node, true), this.test(not(operand.left), true)];
        const way = runs.shortestPath([state], (other) => avoids(other) && blocked(other), avoids);
        return way
          ? this.explain(and(not(operand.left), not(operand.right)), along(way.edges))
          : this.lassoWithin(avoids, path);
      }
      default:
        return path;
    }
  }

  /** Extends a path for ever, or to the end of a run, within states that each have a step to another. */
  private lassoWithin(within: StateTest, path: Path): Path {
    const { runs } = this;
    const start = runs.lastState(path);
    const edgeTo = (state: number, wanted: StateTest): number => {
      const first = runs.offsets[state];
      return runs.labels[first] === END
        ? wanted(state)
          ? first
          : NO_EDGE
        : this.edgeTo(state, wanted, this.atoms.step({}));
    };
    const seen = new Uint8Array(runs.size);
    let entry = start;
    while (!seen[entry]) {
      seen[entry] = 1;
      const back = edgeTo(entry, (state) => seen[state] === 1);
      entry = runs.targets[back === NO_EDGE ? edgeTo(entry, within) : back];
    }
    const isEntry: StateTest = (state) => state === entry;
    const edges = path.edges.concat(runs.shortestPath([start], isEntry, within)!.edges);
    const round = runs.shortestPath(
      [entry],
      (state) => within(state) && edgeTo(state, isEntry) !== NO_EDGE,
      within,
    )!;
    return {
      start: path.start,
      edges: edges.concat(round.edges, edgeTo(runs.lastState(round), isEntry)),
      loop: edges.length,
    };
  }
}

function reversed({ size, offsets: outgoing, targets }: Runs): { offsets: Int32Array; sources: Int32Array } {
  const offsets = new Int32Array(size + 1);
  const sources = new Int32Array(outgoing[size]);
  for (let edge = 0; edge < sources.length; edge++) offsets[targets[edge]]++;
  for (let state = 0; state < size; state++) offsets[state + 1] += offsets[state];
  for (let state = 0; state < size; state++) {
    for (let edge = outgoing[state]; edge < outgoing[state + 1]; edge++)
      sources[--offsets[targets[edge]]] = state;
  }
  return { offsets, sources };
}
