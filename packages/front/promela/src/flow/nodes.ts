// Spin's numbered graph of statements. State counts and trails depend on its exact shape: which jumps are steps of
// their own, and where an atomic sequence ends.
import { refuse, type Span } from '@viab/ir';
import {
  allTerms,
  constant,
  operandsOf,
  type Action,
  type Body,
  type Label,
  type Statement,
  type TermOf,
} from '../program.js';
import { declaredTwice } from '../resolve/scope.js';

export interface Node {
  /** A `join` follows the options of an `if`, `do` or `unless`, and an `exit` is where `break` leads. */
  kind: 'action' | 'goto' | 'join' | 'exit' | 'choice' | 'unless' | 'block' | 'atomic' | 'd_step';
  /** Counted through the whole model, as in a trail. */
  readonly id: number;
  /** Counted within the proctype, as in `pc_value`. */
  readonly number: number;
  readonly span: Span;
  text: string;
  action?: Action;
  next?: Node;
  /** Of a `goto`: a label, or the `exit` of a loop. */
  destination?: Label | { exit?: Node };
  /** The options, the body, or the main part and the escape. */
  parts: Sequence[];
  /** Outermost first. */
  readonly escapes: Sequence[];
  /** The process keeps control after this step. */
  holds: boolean;
  /** Part of an atomic sequence, perhaps its last step. */
  isAtomic: boolean;
  /** The `d_step` that it lies in. */
  within?: Node;
}

/** The nodes of a sequence, without the join that may follow them. */
export type Sequence = Node[];

export interface Graph {
  readonly body: Body;
  readonly nodes: Node[];
  readonly labels: (Label & { node: Node })[];
  first?: Node;
}

export const isSkip = ({ action }: Node): boolean =>
  action?.kind === 'condition' && action.term.kind === 'constant' && action.term.value === 1;

const skip = (span: Span): Action => ({ kind: 'condition', term: constant(1, span) });
const isBlock = ({ kind }: Node | Statement): boolean =>
  kind === 'block' || kind === 'atomic' || kind === 'd_step';

function link(sequence: Sequence, after?: Node): void {
  sequence.forEach((node, i) => (node.next = sequence[i + 1] ?? after));
}

/** Visits the nodes of a sequence and those inside them, but for those inside a node for which `visit` is false. */
function walk(sequence: Sequence, visit: (node: Node) => boolean): void {
  for (const node of sequence) if (visit(node)) for (const part of node.parts) walk(part, visit);
}

function makeAtomic(sequence: Sequence): void {
  walk(sequence, (node) => {
    node.holds = node.isAtomic = true;
    if (node.kind === 'atomic') node.kind = 'block';
    return node.kind !== 'd_step';
  });
  let last = sequence.at(-1)!;
  while (last.kind === 'block') last = last.parts[0].at(-1)!;
  last.holds = false;
}

function attachEscape(sequence: Sequence, escape: Sequence): void {
  walk(sequence, (node) => {
    node.escapes.unshift(escape);
    return node.kind !== 'd_step';
  });
}

/** Builds the graphs of a program's bodies, in the order of the text. */
export class GraphBuilder {
  readonly graphs = new Map<string, Graph>();
  private count = 0;
  private graph!: Graph;
  private loops: { exit?: Node }[] = [];

  /** The first number that no statement has. */
  get size(): number {
    return this.count;
  }

  add(body: Body): void {
    const graph = (this.graph = { body, nodes: [], labels: [] } as Graph);
    this.graphs.set(body.name, graph);
    const sequence = this.sequence(body.statements);
    sequence.push(this.node('action', { span: body.end, text: '-end-' }, { action: { kind: 'end' } }));
    link(sequence);
    graph.first = sequence[0];
    for (const node of graph.nodes.toReversed())
      if (node.kind === 'block' || node.kind === 'atomic') node.parts[0].at(-1)!.next = node.next;
  }

  /** A label that is referred to remotely must be a place of its own, so a `goto` there gets a step before it. */
  expose({ proctype, label }: TermOf<'remoteLabel'>): void {
    const graph = this.graphs.get(proctype);
    const node = graph?.labels.findLast(({ name }) => name === label)?.node;
    if (!graph || node?.kind !== 'goto') return;
    const jump = { ...node, id: this.count++, number: graph.nodes.length + 1 };
    graph.nodes.push(jump);
    Object.assign(node, { kind: 'action', action: skip(node.span), text: 'skip', next: jump });
  }

  private node(
    kind: Node['kind'],
    { span, text }: Pick<Node, 'span' | 'text'>,
    rest: Partial<Node> = {},
  ): Node {
    const number = this.graph.nodes.length + 1;
    const node = {
      kind,
      id: this.count++,
      number,
      span,
      text,
      parts: [],
      escapes: [],
      holds: false,
      isAtomic: false,
      ...rest,
    };
    this.graph.nodes.push(node);
    return node;
  }

  private sequence(statements: readonly Statement[]): Sequence {
    return statements.flatMap((statement) => this.prepare(statement)());
  }

  private label(labels: readonly Label[], node: Node): Node {
    for (const label of labels) {
      const same = this.graph.labels.find(({ name, scope }) => name === label.name && scope === label.scope);
      if (same) declaredTwice(label.name, label.span, same.span);
      this.graph.labels.push({ ...label, node });
    }
    return node;
  }

  /** Numbers what lies inside a statement; the function that it returns numbers the statement itself. */
  private prepare(statement: Statement): () => Sequence {
    const own = (kind: Node['kind'], rest?: Partial<Node>): Node =>
      this.label(statement.labels, this.node(kind, statement, rest));
    switch (statement.kind) {
      case 'action':
        for (const term of allTerms(operandsOf(statement.action)))
          if (term.kind === 'remoteLabel') this.expose(term);
        return () => [own('action', { action: statement.action })];
      case 'goto':
      case 'break': {
        const destination = statement.kind === 'goto' ? statement.target : this.loops.at(-1);
        if (!destination) refuse('P014', 'this `break` is in no loop', statement.span);
        if (!statement.labels.some(({ name }) => /^(accept|end|progress)/.test(name)))
          return () => [own('goto', { destination })];
        return () => {
          const jump = this.node('goto', statement, { destination });
          return [own('action', { action: skip(statement.span) }), jump];
        };
      }
      case 'if':
      case 'do': {
        const loop: { exit?: Node } = {};
        if (statement.kind === 'do') this.loops.push(loop);
        const parts = this.options(statement);
        if (statement.kind === 'do') this.loops.pop();
        return () => {
          const choice = own('choice', { parts });
          const join = this.node('join', {
            span: statement.span,
            text: statement.kind === 'do' ? 'od' : 'fi',
          });
          for (const part of parts) link(part, join);
          if (statement.kind === 'if') return [choice, join];
          return [join, choice, (loop.exit = this.node('exit', { span: statement.span, text: 'od' }))];
        };
      }
      case 'unless':
        return this.unless(statement.main, statement.escape, statement);
      default: {
        const body = this.contents(statement);
        return () => [this.enclose(statement, body)];
      }
    }
  }

  private contents(block: Statement): Sequence {
    const body = 'body' in block ? this.sequence(block.body) : [];
    link(body);
    if (block.kind === 'atomic') makeAtomic(body);
    return body;
  }

  private enclose(block: Statement, body: Sequence): Node {
    const node = this.label(block.labels, this.node(block.kind as Node['kind'], block, { parts: [body] }));
    if (node.kind !== 'd_step') return node;
    walk(body, (inner) => {
      if (inner.kind === 'unless') refuse('P014', '`unless` cannot be used inside `d_step`', inner.span);
      if (inner.action?.kind === 'run')
        refuse('P014', '`run` cannot be used inside `d_step`', inner.span, 'use `atomic`');
      if (isBlock(inner)) inner.kind = 'block';
      Object.assign(inner, { within: node, holds: false, isAtomic: false });
      return true;
    });
    return node;
  }

  private options({ options, origin }: Statement & { kind: 'if' | 'do' }): Sequence[] {
    let parts = options.map((option) => this.sequence(option));
    if (origin === 'select') parts.reverse();
    if (!origin && this.graph.body.kind !== 'never')
      parts = parts.map((part) => this.withoutRepeatedSkips(part));
    const elses = parts.filter(([first]) => first.action?.kind === 'else');
    if (elses.length > 1) refuse('P014', 'there is more than one `else`', elses[1][0].span);
    return [...parts.filter((part) => part !== elses[0]), ...elses];
  }

  private withoutRepeatedSkips(option: Sequence): Sequence {
    const isIdle = (node: Node): boolean =>
      (isSkip(node) || node.action?.kind === 'print') &&
      !this.graph.labels.some((label) => label.node === node);
    return option.filter(
      (node, i) => !(i > 0 && i < option.length - 1 && isSkip(node) && isIdle(node) && isIdle(option[i - 1])),
    );
  }

  private unless(main: Statement, escape: Statement, whole: Statement): () => Sequence {
    const isPlain = ({ kind, labels }: Statement): boolean => kind === 'block' && labels.length === 0;
    const part = (statement: Statement, bare: boolean): (() => Sequence) => {
      const body = bare ? this.contents(statement) : undefined;
      return body ? () => body : this.prepare(statement);
    };
    // A label on the main block moves out, so that it covers the escape too.
    const lifted = isBlock(main) && main.labels.length > 0 && main.kind !== 'd_step';
    const finishMain = part(main, lifted || isPlain(main));
    const second = part(escape, isPlain(escape))();
    const parts = [finishMain(), second];
    const finish = (): Sequence => {
      const sequence = [this.node('unless', whole, { parts }), this.node('join', whole)];
      for (const each of parts) link(each, sequence[1]);
      attachEscape(parts[0], parts[1]);
      return sequence;
    };
    if (!lifted) return finish;
    const inner = finish();
    link(inner);
    return () => [this.enclose({ ...main, kind: 'block', body: [] }, inner)];
  }
}
