import { joinSpans, refuse, type Span } from '@viab/ir';
import { foldOperators } from '@viab/syntax';
import type { TerminalNode, Token } from 'antlr4ng';
import { BLexer } from '../generated/BLexer.js';
import * as tree from '../generated/BParser.js';
import type { Formula, FormulaOf, Name } from './ast.js';
import { MIRRORED, bindingOf, inAscii, unescape } from './spellings.js';
import { Tokens } from './tokens.js';

/** One formula; a list is a tuple. */
export function parseFormula(tokens: Tokens, part = tokens.all): Formula {
  return readTuple(tokens, tokens.parse((parser) => parser.wholeFormula(), part).list());
}

export function readName(tokens: Tokens, node: TerminalNode): Name {
  const [, written, moment] = /^(.*?)(\$[01])?$/s.exec(node.getText())!;
  const quoted = written.includes('`');
  const [type] = tokens.pragmasOf(node.symbol, 'type');
  return {
    kind: 'name',
    span: tokens.span(node.symbol),
    quoted,
    text: quoted
      ? written.replace(/`((?:[^`\\]|\\.)*)`/g, (_, inside: string) => unescape(inside))
      : inAscii(written),
    moment: moment ? (moment === '$0' ? 'before' : 'after') : undefined,
    declaredType: type && parseFormula(new Tokens(type.span)),
  };
}

export function readNames(tokens: Tokens, rule: tree.NamesContext | null | undefined): Name[] {
  return rule?.NAME().map((node) => readName(tokens, node)) ?? [];
}

export function readList(tokens: Tokens, rule: tree.ListContext | null): Formula[] {
  return rule?.nested().map((item) => readFormula(tokens, item)) ?? [];
}

export function readTuple(tokens: Tokens, rule: tree.ListContext): Formula {
  const items = readList(tokens, rule);
  return items.length === 1 ? items[0] : { kind: 'tuple', items, span: tokens.spanOf(rule) };
}

export function readFormula(tokens: Tokens, rule: tree.FormulaContext | tree.NestedContext): Formula {
  const operands: Formula[] = [];
  const operators: string[] = [];
  const labels = new Map<number, string>();
  for (const child of rule.children) {
    if (child instanceof tree.OperandContext) {
      operands.push(readOperand(tokens, child));
      for (const { value } of tokens.pragmasOf(child.start!, 'label')) labels.set(child.start!.start, value);
    } else operators.push(inAscii(child.getText()));
  }

  // A label belongs to the conjunct or disjunct that starts after it.
  const labelled = (inner: Formula): Formula => {
    const label = labels.get(inner.span.start);
    labels.delete(inner.span.start);
    return label === undefined ? inner : { kind: 'group', inner, label, span: inner.span };
  };
  const combine = (operator: string, left: Formula, right: Formula): Formula => {
    const span = joinSpans(left.span, right.span);
    const mirrored = MIRRORED.get(operator);
    if (mirrored) return { kind: 'infix', operator: mirrored, left: right, right: left, span };
    if (operator !== '&' && operator !== 'or') return { kind: 'infix', operator, left, right, span };
    const continues = left.kind === 'junction' && left.operator === operator;
    const parts = continues ? (left.operands as Formula[]) : [labelled(left)];
    parts.push(labelled(right));
    return { kind: 'junction', operator, operands: parts, span };
  };
  return labelled(foldOperators(operands, operators, bindingOf, combine));
}

function readOperand(tokens: Tokens, rule: tree.OperandContext): Formula {
  const unsigned = withSuffixes(tokens, readPrimary(tokens, rule.primary()), rule.suffix());
  return rule.MINUS().reduceRight(
    (operand: Formula, minus): Formula => ({
      kind: 'negate',
      operand,
      span: joinSpans(tokens.span(minus.symbol), operand.span),
    }),
    unsigned,
  );
}

export function withSuffixes(tokens: Tokens, first: Formula, suffixes: tree.SuffixContext[]): Formula {
  return suffixes.reduce((target, suffix): Formula => {
    const span = joinSpans(target.span, tokens.spanOf(suffix));
    if (suffix.list()) return { kind: 'apply', target, args: readList(tokens, suffix.list()), span };
    if (suffix.nested()) return { kind: 'image', target, set: readFormula(tokens, suffix.nested()!), span };
    if (suffix.NAME()) return { kind: 'field', target, field: readName(tokens, suffix.NAME()!), span };
    return { kind: 'inverse', operand: target, span };
  }, first);
}

function readPrimary(tokens: Tokens, rule: tree.PrimaryContext): Formula {
  const span = tokens.spanOf(rule);
  const read = (part: tree.FormulaContext | tree.NestedContext): Formula => readFormula(tokens, part);
  if (rule instanceof tree.AtomContext) return readAtom(tokens, rule.children[0] as TerminalNode);
  if (rule instanceof tree.GroupContext)
    return { kind: 'group', inner: readTuple(tokens, rule.list()), span };
  if (rule instanceof tree.ItemsContext)
    return { kind: 'sequence', items: readList(tokens, rule.list()), span };
  if (rule instanceof tree.BracesContext && !rule.formula()) {
    return { kind: 'set', items: readList(tokens, rule.list()), span };
  }
  if (rule instanceof tree.BracesContext) {
    const variables = namesIn(readTuple(tokens, rule.list()!));
    const body = rule.nested();
    return {
      kind: 'binder',
      symbol: '{',
      variables,
      where: read(rule.formula()!),
      body: body ? read(body) : undefined,
      span,
    };
  }
  if (rule instanceof tree.QuantifiedContext || rule instanceof tree.BinderContext) {
    return {
      kind: 'binder',
      symbol: inAscii(rule.start!.text!),
      variables: readNames(tokens, rule.bound().names()),
      where: read(rule.formula()),
      body: rule instanceof tree.BinderContext ? read(rule.nested()) : undefined,
      span,
    };
  }
  if (rule instanceof tree.RecordContext) {
    const fields = rule
      .field()
      .map((field) => ({ name: readName(tokens, field.NAME()), value: read(field.nested()) }));
    return { kind: rule.start!.text === 'rec' ? 'rec' : 'struct', fields, span };
  }
  if (rule instanceof tree.ConditionalContext) {
    const parts = rule.formula().map(read);
    let result = parts.pop()!;
    while (parts.length > 0) {
      const [condition, then] = parts.splice(-2);
      result = { kind: 'if', condition, then, else: result, span };
    }
    return result;
  }
  const binding = rule as tree.LetContext;
  const [where, body] = binding.formula().map(read);
  return { kind: 'let', variables: readNames(tokens, binding.names()), where, body, span };
}

function readAtom(tokens: Tokens, node: TerminalNode): Formula {
  const span = tokens.span(node.symbol);
  switch (node.symbol.type) {
    case BLexer.NAME:
      return readName(tokens, node);
    case BLexer.INTEGER:
      return { kind: 'integer', value: BigInt(node.getText()), span };
    case BLexer.REAL:
      return { kind: 'unsupported', what: 'real numbers', span };
    case BLexer.STRING:
      return /^```.*(?<!\\)\$(\[.*\])?\{/s.test(node.getText())
        ? { kind: 'unsupported', what: 'template strings with `${…}` parts', span }
        : readString(node.symbol, span);
    default:
      return { kind: node.symbol.type === BLexer.EMPTY_SET ? 'set' : 'sequence', items: [], span };
  }
}

export function readString(token: Token, span: Span): FormulaOf<'string'> {
  const quotes = token.text!.startsWith('"') ? 1 : 3;
  const literal = { ...span, start: span.start + quotes, end: span.end - quotes };
  return { kind: 'string', value: unescape(token.text!.slice(quotes, -quotes)), literal, span };
}

/** The names that a comprehension binds, which the grammar reads as formulas. */
function namesIn(formula: Formula): Name[] {
  if (formula.kind === 'group') return namesIn(formula.inner);
  if (formula.kind === 'tuple') return [...namesIn(formula.items[0]), ...formula.items.slice(1).map(oneName)];
  if (formula.kind === 'infix' && formula.operator === '|->')
    return [...namesIn(formula.left), oneName(formula.right)];
  return [oneName(formula)];
}

function oneName(formula: Formula): Name {
  if (formula.kind === 'name') return formula;
  return refuse(
    'B002',
    'only names can stand before the `|` of a comprehension',
    formula.span,
    'write {x, y | P}, or {(x).P | E} for the values of E',
  );
}

export function ungrouped(formula: Formula): Formula {
  return formula.kind === 'group' ? ungrouped(formula.inner) : formula;
}
