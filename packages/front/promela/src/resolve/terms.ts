import { joinSpans, refuse, type Span } from '@viab/ir';
import { foldOperators } from '@viab/syntax';
import * as P from '../generated/PromelaParser.js';
import { characterCode, isBinary, isUnary, precedenceOf } from '../operators.js';
import type { Syntax } from '../parse/index.js';
import {
  constant,
  fold,
  type Pattern,
  type Reception,
  type Reference,
  type Term,
  type TermOf,
} from '../program.js';
import type { Scope, Shape } from './scope.js';

type Connective = TermOf<'temporal'>['connective'];

// prettier-ignore
const CONNECTIVES = new Map<string, Connective>([
  ['[]', 'always'], ['always', 'always'], ['<>', 'eventually'], ['eventually', 'eventually'],
  ['X', 'next'], ['next', 'next'], ['->', 'implies'], ['implies', 'implies'],
  ['<->', 'equivalent'], ['equivalent', 'equivalent'], ['U', 'until'], ['until', 'until'], ['stronguntil', 'until'],
  ['W', 'weakUntil'], ['weakuntil', 'weakUntil'], ['V', 'release'], ['release', 'release'],
]);
const SPELLINGS = new Map(Object.entries({ '/\\': '&&', '\\/': '||' }));

function bindingOf(operator: string): { precedence: number } {
  if (isBinary(operator)) return { precedence: precedenceOf(operator) };
  return { precedence: ['implies', 'equivalent'].includes(CONNECTIVES.get(operator)!) ? 1 : 4 };
}

const isTemporalPrefix = (term: Term): boolean =>
  term.kind === 'temporal'
    ? term.operands.length === 1
    : term.kind === 'unary' && isTemporalPrefix(term.operand);

function combine(operator: string, left: Term, right: Term): Term {
  const span = joinSpans(left.span, right.span);
  if (!isBinary(operator))
    return { kind: 'temporal', connective: CONNECTIVES.get(operator)!, operands: [left, right], span };
  // `[] x == 1` can only mean `[] (x == 1)`.
  if (operator !== '&&' && operator !== '||' && isTemporalPrefix(left)) {
    if (left.kind === 'unary') return { ...left, operand: combine(operator, left.operand, right), span };
    if (left.kind === 'temporal')
      return { ...left, operands: [combine(operator, left.operands[0], right)], span };
  }
  return { kind: 'binary', operator, left, right, span };
}

/** A reference as far as it is written: it may stop at a structure or at an array. */
export interface Place {
  readonly name: string;
  readonly span: Span;
  readonly shape: Shape;
  readonly indices: readonly Term[];
  readonly isWholeArray: boolean;
}

/** The scalars of a place, in the order in which a message holds them. */
export function scalarsOf({ shape, indices, isWholeArray, span, name }: Place): Reference[] {
  if (isWholeArray) {
    return Array.from({ length: shape.length! }, (_, i) =>
      scalarsOf({ name, span, shape, indices: [...indices, constant(i, span)], isWholeArray: false }),
    ).flat();
  }
  if (shape.variable) return [{ kind: 'reference', variable: shape.variable, indices, span }];
  return [...shape.fields.values()].flatMap((field) =>
    scalarsOf({ name, span, shape: field, indices, isWholeArray: field.length !== undefined }),
  );
}

/** The expression's one operand, inside any parentheses. */
export function soleOperand(expression: P.ExpressionContext): P.OperandContext | undefined {
  const [operand, second] = expression.operand();
  if (second) return undefined;
  const enclosed = operand instanceof P.ParenthesisedContext ? operand.expression() : [];
  return enclosed.length === 1 ? soleOperand(enclosed[0]) : operand;
}

/** Resolves the expressions of one scope. */
export class Terms {
  constructor(
    readonly syntax: Syntax,
    readonly scope: Scope,
    /** The locals of each proctype so far, for remote references. */
    private readonly remotes: ReadonlyMap<string, ReadonlyMap<string, Shape>>,
  ) {}

  nested(): Terms {
    return new Terms(this.syntax, this.scope.nested(), this.remotes);
  }

  term(expression: P.ExpressionContext): Term {
    const operands = expression.operand().map((operand) => this.operand(operand));
    const operators = expression.infix().map((infix) => SPELLINGS.get(infix.getText()) ?? infix.getText());
    return foldOperators(operands, operators, bindingOf, combine);
  }

  /** A size or a count. As in Spin, a variable stands for its initial value here. */
  number(expression: P.ExpressionContext, what: string, min: number, max: number): number {
    const initially = (term: Term): number | undefined =>
      term.kind === 'reference' && term.variable.size === 1 && term.variable.initial.length > 0
        ? fold(term.variable.initial[0])
        : undefined;
    const value = fold(this.term(expression), initially);
    if (value !== undefined && value >= min && value <= max) return value;
    return refuse('P013', `${what} must be a constant from ${min} to ${max}`, this.syntax.span(expression));
  }

  /** A structure stands for all its scalars. */
  arguments(list: P.ArgumentsContext | null): Term[] {
    return (list?.expression() ?? []).flatMap((expression) => {
      const reference = this.asReference(expression);
      return reference ? this.scalars(reference) : [this.term(expression)];
    });
  }

  /** The expression, if it is nothing but a reference to a variable. */
  asReference(expression: P.ExpressionContext): P.ReferenceContext | undefined {
    const operand = soleOperand(expression);
    if (!(operand instanceof P.VariableContext) || operand.patterns()) return undefined;
    return this.mtype(operand.reference()) ? undefined : operand.reference();
  }

  reference(reference: P.ReferenceContext, root?: Shape): Reference {
    const place = this.indexed(this.place(reference, root));
    if (place.shape.fields)
      refuse('P013', `\`${place.name}\` is a structure; name one of its fields`, place.span);
    return scalarsOf(place)[0];
  }

  channel(reference: P.ReferenceContext): Reference {
    const channel = this.reference(reference);
    if (channel.variable.type.kind === 'chan') return channel;
    return refuse('P013', `\`${this.syntax.text(reference)}\` is not a channel`, channel.span);
  }

  reception(channel: P.ReferenceContext, patterns: P.PatternsContext, random: boolean): Reception {
    return { channel: this.channel(channel), patterns: this.patterns(patterns), random };
  }

  place(reference: P.ReferenceContext, root?: Shape): Place {
    const span = this.syntax.span(reference);
    let place: Place | undefined;
    for (const selector of reference.selector()) {
      const name = selector.NAME().getText();
      const at = this.syntax.span(selector.NAME());
      const shape = place
        ? this.indexed(place).shape.fields?.get(name)
        : (root ?? this.scope.lookUp(name, at));
      if (!shape) refuse('P010', `\`${place!.name}\` has no field \`${name}\``, at);
      if ('mtype' in shape) refuse('P013', `\`${name}\` is an mtype name, not a variable`, at);
      const index = selector.expression();
      if (index && shape.length === undefined) refuse('P013', `\`${name}\` is not an array`, at);
      const indices = [...(place?.indices ?? []), ...(index ? [this.term(index)] : [])];
      place = { name, span, shape, indices, isWholeArray: !index && shape.length !== undefined };
    }
    return place!;
  }

  private indexed(place: Place): Place {
    return place.isWholeArray
      ? refuse('P013', `the array \`${place.name}\` needs an index`, place.span)
      : place;
  }

  private scalars(reference: P.ReferenceContext): Reference[] {
    return scalarsOf(this.indexed(this.place(reference)));
  }

  private mtype(reference: P.ReferenceContext): Term | undefined {
    const meaning = reference.start === reference.stop ? this.scope.find(reference.getText()) : undefined;
    return meaning && 'mtype' in meaning
      ? { ...meaning.mtype, span: this.syntax.span(reference) }
      : undefined;
  }

  private patterns(list: P.PatternsContext | null): Pattern[] {
    if (!list) return [];
    const first = list.pattern();
    return [...(first ? this.pattern(first) : []), ...this.patterns(list.patterns())];
  }

  private pattern(pattern: P.PatternContext): Pattern[] {
    const [reference, evaluated] = [pattern.reference(), pattern.expression()];
    if (evaluated) return [{ match: this.term(evaluated) }];
    if (!reference) {
      const value = this.literal(pattern.literal()!);
      return [{ match: constant(pattern.MINUS() ? -value | 0 : value, this.syntax.span(pattern)) }];
    }
    if (reference.getText() === '_') return [{}];
    const match = this.mtype(reference);
    return match ? [{ match }] : this.scalars(reference).map((target) => ({ target }));
  }

  private literal(literal: P.LiteralContext): number {
    const text = literal.getText();
    if (literal.TRUTH()) return text === 'false' ? 0 : 1;
    if (literal.CHARACTER()) return characterCode(text);
    if (/^\d+$/.test(text) && Number(text) < 2 ** 32) return Number(text) | 0;
    return refuse(
      'P001',
      `\`${text}\` is not a decimal number of at most 32 bits`,
      this.syntax.span(literal),
    );
  }

  private operand(operand: P.OperandContext): Term {
    const span = this.syntax.span(operand);
    const word = operand.start!.text!;
    if (operand instanceof P.VariableContext) {
      const [reference, patterns] = [operand.reference(), operand.patterns()];
      if (patterns) return { kind: 'poll', ...this.reception(reference, patterns, !operand.RECEIVE()), span };
      if (word === '_') refuse('P013', '`_` can be written but not read', span);
      return this.mtype(reference) ?? this.reference(reference);
    }
    if (operand instanceof P.ConstantContext) return constant(this.literal(operand.literal()), span);
    if (operand instanceof P.ParenthesisedContext) {
      const [first, then, otherwise] = operand.expression().map((part) => this.term(part));
      return then
        ? { kind: 'conditional', condition: first, then, else: otherwise, span }
        : { ...first, span };
    }
    if (operand instanceof P.PrefixedContext) {
      const inner = this.operand(operand.operand());
      if (isUnary(word)) return { kind: 'unary', operator: word, operand: inner, span };
      if (word === '!!') return combine('!=', inner, constant(0, span));
      return { kind: 'temporal', connective: CONNECTIVES.get(word)!, operands: [inner], span };
    }
    if (operand instanceof P.BuiltinContext)
      return { kind: 'builtin', name: word as TermOf<'builtin'>['name'], span };
    if (operand instanceof P.ChannelTestContext) {
      const test = word as TermOf<'channelTest'>['test'];
      return { kind: 'channelTest', test, channel: this.channel(operand.reference()), span };
    }
    if (operand instanceof P.ProcessQueryContext) {
      const query = word as TermOf<'processQuery'>['query'];
      return { kind: 'processQuery', query, pid: this.term(operand.expression()), span };
    }
    if (operand instanceof P.RemoteContext) return this.remote(operand, word, span);
    return refuse('P008', '`run` cannot be part of an expression', span, 'write `run P()` or `x = run P()`');
  }

  private remote(remote: P.RemoteContext, proctype: string, span: Span): Term {
    const [index, reference] = [remote.expression(), remote.reference()];
    const pid = index ? this.term(index) : undefined;
    if (!reference) return { kind: 'remoteLabel', proctype, pid, label: remote.NAME()!.getText(), span };
    const name = reference.start!.text!;
    const root = this.remotes.get(proctype)?.get(name);
    if (!root)
      refuse('P010', `no variable \`${name}\` of \`${proctype}\` is declared before this place`, span);
    return { kind: 'remoteVariable', proctype, pid, local: this.reference(reference, root), span };
  }
}
