import { joinSpans, refuse, type Source, type Span } from '@viab/ir';
import { ruleSpan, tokenSpan } from '@viab/syntax';
import type { TerminalNode } from 'antlr4ng';
import type * as Tree from '../generated/AlloyParser.js';
import type { Declaration, Formula, Multiplicity, Name, Quantifier } from './ast.js';

const SPELLINGS = new Map(
  Object.entries({
    '!': 'not',
    '&&': 'and',
    '||': 'or',
    '<=>': 'iff',
    '=>': 'implies',
    '=<': '<=',
    sum: 'int',
  }),
);

/** From the loosest to the tightest. A prefix operator is marked by a space after it. */
const LEVELS = [
  [';'],
  ['or'],
  ['iff'],
  ['implies'],
  ['and'],
  ['until', 'releases', 'since', 'triggered'],
  ['not ', 'always ', 'eventually ', 'after ', 'historically ', 'once ', 'before '],
  ['in', '=', '<', '>', '<=', '>='],
  ['no ', 'some ', 'lone ', 'one ', 'set ', 'seq '],
  ['<<', '>>', '>>>'],
  ['+', '-', 'fun/add', 'fun/sub'],
  ['fun/mul', 'fun/div', 'fun/rem'],
  ['# ', 'int '],
  ['++'],
  ['&'],
  ['->'],
  ['<:'],
  [':>'],
  ['.', '['],
  ['~ ', '^ ', '* '],
];
const LEVEL = new Map(LEVELS.flatMap((row, level) => row.map((operator) => [operator, level])));
const TO_THE_RIGHT = new Set([';', 'implies', '->']);

type Item =
  | { readonly kind: 'operand'; readonly formula: Formula }
  | { readonly kind: 'prefix'; readonly level: number; readonly wrap: (operand: Formula) => Formula }
  | { readonly kind: 'infix'; readonly operator: string; readonly text: string; readonly span: Span }
  | { readonly kind: 'suffix'; readonly wrap: (operand: Formula) => Formula };

const usual = (text: string): string => SPELLINGS.get(text) ?? text;
const unary = (operator: string, operand: Formula, span: Span): Formula => ({
  kind: 'unary',
  operator,
  operand,
  span,
});

function combine(
  { operator, text }: Extract<Item, { kind: 'infix' }>,
  left: Formula,
  right: Formula,
): Formula {
  const span = joinSpans(left.span, right.span);
  if (operator === ';') return { kind: 'block', items: [left, unary('after', right, right.span)], span };
  if (operator === 'and') return { kind: 'block', items: [left, right], span };
  if (operator === '->') {
    const [before, after] = text.split('->').map((word) => (word || 'set') as Multiplicity);
    return { kind: 'arrow', left, right, multiplicities: [before, after], span };
  }
  const plain: Formula = { kind: 'binary', operator, left, right, span };
  return text.startsWith('!') ? unary('not', plain, span) : plain;
}

/** Precedence climbing, in which a prefix operator takes all that binds tighter than it does. */
function shape(items: readonly Item[]): Formula {
  let at = 0;
  function climb(least: number): Formula {
    const first = items[at++] as Extract<Item, { kind: 'operand' | 'prefix' }>;
    let left = first.kind === 'prefix' ? first.wrap(climb(first.level)) : first.formula;
    for (let item = items[at]; item; item = items[at]) {
      if (item.kind === 'suffix' && LEVEL.get('[')! >= least) {
        at++;
        left = item.wrap(left);
        continue;
      }
      const level = item.kind === 'infix' ? (LEVEL.get(item.operator) ?? -1) : -1;
      if (item.kind !== 'infix' || level < least) break;
      at++;
      const right = climb(TO_THE_RIGHT.has(item.operator) ? level : level + 1);
      const next = items[at];
      if (item.operator === 'implies' && next?.kind === 'infix' && next.operator === 'else') {
        at++;
        const otherwise = climb(level);
        left = {
          kind: 'if',
          condition: left,
          then: right,
          else: otherwise,
          span: joinSpans(left.span, otherwise.span),
        };
      } else left = combine(item, left, right);
    }
    return left;
  }
  const formula = climb(0);
  const stray = items[at];
  if (stray?.kind === 'infix') refuse('A001', 'this `else` belongs to no `implies`', stray.span);
  return formula;
}

export class Formulas {
  constructor(private readonly source: Source) {}

  readonly name = ({ symbol }: TerminalNode): Name => ({
    text: symbol.text!,
    span: tokenSpan(this.source, symbol),
  });

  number(node: TerminalNode): bigint {
    const { text, span } = this.name(node);
    const digits = text.replaceAll('_', '');
    const value = /^0[xb]$/.test(digits) ? undefined : BigInt(digits);
    return value !== undefined && value < 2n ** 31n
      ? value
      : refuse('A001', `${text} is not a 32-bit number`, span);
  }

  readonly declaration = (tree: Tree.DeclarationContext): Declaration => ({
    span: ruleSpan(this.source, tree),
    names: tree.names().NAME().map(this.name),
    bound: this.expression(tree.expression()),
    areDisjoint: !!tree._before,
    hasDisjointValues: !!tree._after,
    isDefined: !!tree.EQUALS(),
    isVariable: tree.VAR().length > 0,
    isPrivate: tree.PRIVATE().length > 0,
  });

  block(tree: Tree.BlockContext): Formula {
    const items = tree.expression().map(this.expression);
    const isTransparent = items.length === 1 && items[0].kind !== 'arrow';
    return isTransparent ? items[0] : { kind: 'block', items, span: ruleSpan(this.source, tree) };
  }

  readonly expression = (tree: Tree.ExpressionContext): Formula => {
    const items: Item[] = [];
    const operators = tree.infix();
    tree.operand().forEach((operand, i) => {
      if (i > 0) {
        const text = operators[i - 1].getText();
        const operator = text.includes('->') ? '->' : usual(text.replace(/^!/, ''));
        items.push({ kind: 'infix', operator, text, span: ruleSpan(this.source, operators[i - 1]) });
      }
      this.operand(operand, items);
    });
    return shape(items);
  };

  private operand(tree: Tree.OperandContext, items: Item[]): void {
    const start = tokenSpan(this.source, tree.start!);
    const primary = tree.primary();
    if (primary) {
      items.push({ kind: 'operand', formula: this.primary(primary) });
      for (const suffix of tree.suffix()) {
        const end = ruleSpan(this.source, suffix);
        const args = suffix.expression().map(this.expression);
        const wrap = (target: Formula): Formula => {
          const span = joinSpans(target.span, end);
          return suffix.PRIME() ? unary("'", target, span) : { kind: 'box', target, args, span };
        };
        const last = items.at(-1)!;
        if (suffix.PRIME() && last.kind === 'operand')
          items[items.length - 1] = { kind: 'operand', formula: wrap(last.formula) };
        else items.push({ kind: 'suffix', wrap });
      }
      return;
    }
    const operator = tree._prefix && usual(tree._prefix.text!);
    const wrap = operator
      ? (operand: Formula) => unary(operator, operand, joinSpans(start, operand.span))
      : this.binder(tree, start);
    const block = tree.block();
    if (block) return void items.push({ kind: 'operand', formula: wrap(this.block(block)) });
    items.push({ kind: 'prefix', level: operator ? LEVEL.get(`${operator} `)! : 0, wrap });
    this.operand(tree.operand()!, items);
  }

  private binder(tree: Tree.OperandContext, start: Span): (body: Formula) => Formula {
    const quantifier = tree.QUANTIFIER()?.getText() as Quantifier | undefined;
    const declarations = tree.declaration().map(this.declaration);
    const bindings = tree
      .binding()
      .map((one) => ({ name: this.name(one.NAME()), value: this.expression(one.expression()) }));
    return (body) => {
      const span = joinSpans(start, body.span);
      if (quantifier) return { kind: 'quantified', quantifier, declarations, body, span };
      return bindings.reduceRight<Formula>(
        (inner, binding) => ({ kind: 'let', ...binding, body: inner, span }),
        body,
      );
    };
  }

  private primary(tree: Tree.PrimaryContext): Formula {
    const span = ruleSpan(this.source, tree);
    const [name, number, string, block, inner] = [
      tree.NAME(),
      tree.NUMBER(),
      tree.STRING(),
      tree.block(),
      tree.expression(),
    ];
    if (name) return { kind: 'name', name: name.getText(), isWhole: !!tree.AT(), span };
    if (number) return { kind: 'number', value: (tree.MINUS() ? -1n : 1n) * this.number(number), span };
    if (string) return { kind: 'string', value: string.getText(), span };
    const body: Formula = block
      ? this.block(block)
      : inner
        ? this.expression(inner)
        : { kind: 'block', items: [], span };
    if (!tree.COMPREHENSION()) return inner ? { ...body, span } : body;
    return {
      kind: 'quantified',
      quantifier: 'comprehension',
      declarations: tree.declaration().map(this.declaration),
      body,
      span,
    };
  }
}
