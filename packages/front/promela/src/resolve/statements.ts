import { refuse, type Span } from '@viab/ir';
import * as P from '../generated/PromelaParser.js';
import type { Binary } from '../operators.js';
import {
  constant,
  nameOf,
  type Action,
  type Label,
  type Reference,
  type Statement,
  type Term,
  type Variable,
} from '../program.js';
import { SHORT } from '../types.js';
import { assignment, increment, targetOf } from './actions.js';
import { instantiate, type Declarations, type Declared } from './declarations.js';
import { variablesOf, type Shape } from './scope.js';
import { scalarsOf, type Terms } from './terms.js';

/** Spin turns `select (x : 1 .. 9)` into an `if` when the range is no wider than this. */
const WIDEST_DIRECT_SELECT = 32;

const step = (action: Action, span: Span, text: string): Statement => ({
  kind: 'action',
  action,
  span,
  text,
  labels: [],
});

function compare(left: Term, operator: Binary, right: Term, span: Span): Action {
  return { kind: 'condition', term: { kind: 'binary', operator, left, right, span } };
}

interface Bound {
  readonly term: Term;
  readonly text: string;
}

/** Resolves the body of one proctype or claim, and collects its variables. */
export class BodyResolver {
  readonly locals: Variable[] = [];
  /** Until the first statement, a declaration takes effect when the process is created. */
  private inPrologue = true;
  /** Where the `return` of the inline being expanded puts its value. */
  private result?: { readonly target?: Reference; readonly text: string };

  constructor(
    private readonly owner: string,
    private readonly declarations: Declarations,
    private readonly named: Map<string, Shape>,
    private readonly resolveSimple: (statement: P.StatementContext, terms: Terms) => Action,
  ) {}

  declare(declared: Declared, terms: Terms): Variable[] {
    const shape = instantiate({ ...declared, hidden: false }, this.owner);
    terms.scope.declare(declared.name, shape);
    if (!this.named.has(declared.name)) this.named.set(declared.name, shape);
    this.locals.push(...variablesOf(shape));
    return variablesOf(shape);
  }

  sequence(sequence: P.SequenceContext, terms: Terms): Statement[] {
    return sequence.step().flatMap((part) => this.step(part, terms));
  }

  private nonEmpty(sequence: P.SequenceContext, terms: Terms): Statement[] {
    const statements = this.sequence(sequence, terms);
    return statements.length > 0
      ? statements
      : refuse('P014', 'a statement is missing', terms.syntax.span(sequence));
  }

  private step(part: P.StepContext, terms: Terms): Statement[] {
    const declaration = part.declaration();
    if (declaration) {
      const steps: Statement[] = [];
      for (const declared of this.declarations.read(declaration, terms)) {
        if (this.inPrologue) this.declare(declared, terms);
        else steps.push(this.lateDeclaration(declared, terms, terms.syntax.text(declaration)));
      }
      return steps;
    }
    // `xr` and `xs` only help Spin's partial-order reduction.
    for (const reference of part.reference()) terms.channel(reference);
    if (!part._main) return [];
    this.inPrologue = false;
    const before = this.statement(part._main, terms);
    if (!part._escape) return before;
    const after = this.statement(part._escape, terms);
    const [main, escape] = [before.pop()!, after.pop()!];
    const span = terms.syntax.span(part);
    return [...before, ...after, { kind: 'unless', main, escape, span, text: 'unless', labels: [] }];
  }

  /** After the first statement a declaration is a step, which sets a scalar or the first place of an array. */
  private lateDeclaration(declared: Declared, terms: Terms, text: string): Statement {
    const { name, span, initial, length } = declared;
    if (declared.channel)
      refuse('P014', `the channel \`${name}\` must be declared before the first statement`, span);
    if (initial.length > 1)
      refuse('P014', `the list for \`${name}\` must come before the first statement`, span);
    const [variable] = this.declare({ ...declared, initial: [] }, terms);
    if (variable.path.length > 1) return step({ kind: 'skip' }, span, text);
    const target: Reference = {
      kind: 'reference',
      variable,
      indices: length ? [constant(0, span)] : [],
      span,
    };
    return step({ kind: 'assign', target, value: initial[0] ?? constant(0, span) }, span, text);
  }

  /** `for` and `select` give an assignment and a loop; everything else gives one statement. */
  private statement(statement: P.StatementContext, terms: Terms): Statement[] {
    const { syntax } = terms;
    const span = syntax.span(statement);
    const common = { span, text: statement.start!.text!, labels: [] };
    const label = (name: P.LabelledContext | P.JumpContext): Label => ({
      name: name.NAME().getText(),
      span: syntax.span(name.NAME()),
      scope: terms.scope.path,
    });

    if (statement instanceof P.LabelledContext) {
      const inner = statement.statement();
      const all = inner
        ? this.statement(inner, terms)
        : [step({ kind: 'condition', term: constant(1, span) }, span, 'skip')];
      const at = inner instanceof P.SelectValueContext && isLiteralSelect(inner, terms) ? 0 : all.length - 1;
      return all.with(at, { ...all[at], labels: [label(statement), ...all[at].labels] });
    }
    if (statement instanceof P.SelectionContext || statement instanceof P.RepetitionContext) {
      const options = statement.option().map((option) => this.nonEmpty(option.sequence(), terms));
      return [{ ...common, kind: statement instanceof P.SelectionContext ? 'if' : 'do', options }];
    }
    if (statement instanceof P.CompoundContext) {
      const kind = statement.ATOMIC() ? 'atomic' : statement.D_STEP() ? 'd_step' : 'block';
      return [{ ...common, kind, body: this.nonEmpty(statement.block().sequence(), terms.nested()) }];
    }
    if (statement instanceof P.ForLoopContext) return this.forLoop(statement, terms);
    if (statement instanceof P.SelectValueContext) return select(statement, terms);
    if (statement instanceof P.BreakOutContext) return [{ ...common, kind: 'break' }];
    if (statement instanceof P.JumpContext)
      return [{ ...common, kind: 'goto', target: label(statement), text: syntax.text(statement) }];
    if (statement instanceof P.ReturnValueContext) {
      const { target, text } = this.result ?? refuse('P014', '`return` needs a call such as `x = f()`', span);
      const value = statement.expression();
      return [step(assignment(target, value, terms), span, `${text} = ${syntax.text(value)}`)];
    }
    const effect = statement instanceof P.SimpleContext ? statement.effect() : null;
    if (effect instanceof P.AssignmentContext && effect.block()) {
      const left = (statement as P.SimpleContext).expression();
      const outer = this.result;
      this.result = { target: targetOf(left, terms), text: syntax.text(left) };
      const body = this.nonEmpty(effect.block()!.sequence(), terms.nested());
      this.result = outer;
      return [{ ...common, kind: 'block', body }];
    }
    return [step(this.resolveSimple(statement, terms), span, syntax.text(statement))];
  }

  private forLoop(loop: P.ForLoopContext, terms: Terms): Statement[] {
    const span = terms.syntax.span(loop._counter!);
    const body = this.nonEmpty(loop.block().sequence(), terms.nested());
    const literal = (value: number): Bound => ({ term: constant(value, span), text: String(value) });
    const range = loop.range();
    if (range) return counted(terms.reference(loop._counter!), boundsOf(range, terms), '<=', body);

    const item = terms.place(loop._counter!);
    const over = terms.place(loop._over!);
    if (!item.shape.fields) {
      if (over.shape.length === undefined) refuse('P013', `\`${over.name}\` is not an array`, over.span);
      return counted(
        terms.reference(loop._counter!),
        [literal(0), literal(over.shape.length - 1)],
        '<=',
        body,
      );
    }
    // Each round takes a message and sends it again, so that the channel ends as it began.
    const channel = terms.channel(loop._over!);
    const fields = scalarsOf(item);
    const patterns = fields.map((target) => ({ target }));
    const rotate = [
      step(
        { kind: 'receive', channel, patterns, random: false, keeps: false },
        span,
        `${over.name}?${item.name}`,
      ),
      step({ kind: 'send', channel, args: fields, sorted: false }, span, `${over.name}!${item.name}`),
    ];
    const rounds = instantiate(
      { name: '_round', span, type: SHORT, hidden: false, initial: [] },
      this.owner,
    ).variable!;
    this.locals.push(rounds);
    const length: Bound = {
      term: { kind: 'channelTest', test: 'len', channel, span },
      text: `len(${over.name})`,
    };
    return counted({ kind: 'reference', variable: rounds, indices: [], span }, [literal(0), length], '<', [
      ...rotate,
      ...body,
    ]);
  }
}

function boundsOf(range: P.RangeContext, terms: Terms): Bound[] {
  const bounds = range
    .expression()
    .map((bound) => ({ term: terms.term(bound), text: terms.syntax.text(bound) }));
  const [{ term: from }, { term: to }] = bounds;
  if (from.kind === 'constant' && to.kind === 'constant' && from.value > to.value)
    refuse('P013', 'this range is empty', terms.syntax.span(range));
  return bounds;
}

/** Counts from one bound to the other. With no body, it may stop anywhere on the way. */
function counted(
  counter: Reference,
  [from, to]: Bound[],
  operator: Binary,
  body?: Statement[],
  origin: 'for' | 'select' = 'for',
): Statement[] {
  const { span } = counter;
  const name = nameOf(counter.variable);
  const leave: Statement = { kind: 'break', span, text: 'break', labels: [] };
  const round = [
    step(compare(counter, operator, to.term, span), span, `${name} ${operator} ${to.text}`),
    ...(body ?? []),
    step(increment(counter, '+'), span, `${name}++`),
  ];
  const options = [round, body ? [step({ kind: 'else' }, span, 'else'), leave] : [leave]];
  return [
    step({ kind: 'assign', target: counter, value: from.term }, span, `${name} = ${from.text}`),
    { kind: 'do', options, origin, span, text: origin, labels: [] },
  ];
}

/** Spin's scanner rewrites the plainest form of `select`, which then has other states than the general one. */
function isLiteralSelect(statement: P.SelectValueContext, { syntax }: Terms): boolean {
  return !syntax.first(statement).fromInline && /^select\([a-z\d]+:\d+\.\.\d+\)$/i.test(statement.getText());
}

function select(statement: P.SelectValueContext, terms: Terms): Statement[] {
  const target = terms.reference(statement.reference());
  const bounds = boundsOf(statement.range(), terms);
  if (!isLiteralSelect(statement, terms)) return counted(target, bounds, '<', undefined, 'select');
  const [from, to] = bounds.map(({ text }) => Number(text));
  if (to - from > WIDEST_DIRECT_SELECT) return counted(target, bounds, '<');
  const { span } = target;
  const options = Array.from({ length: to - from + 1 }, (_, i) => [
    step(
      { kind: 'assign', target, value: constant(from + i, span) },
      span,
      `${nameOf(target.variable)} = ${from + i}`,
    ),
  ]);
  return [{ kind: 'if', options, span, text: 'select', labels: [] }];
}
