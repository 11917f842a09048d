// From parse trees to formulas.
import { joinSpans, refuse, type Span } from '@viab/ir';
import type { ParserRuleContext, TerminalNode, Token } from 'antlr4ng';
import {
  PrimaryContext,
  SuffixContext,
  type DeclarationContext,
  type DeclarationsContext,
  type FormulaContext,
  type InnerContext,
  type OperandContext,
  type PredicatesContext,
  type PrefixContext,
  type SchemaTextContext,
} from '../generated/ZParser.js';
import type { Declaration, Dialect, Formula, Name, SchemaText } from './ast.js';

import { nameOf, type Notation, type Template } from './notation.js';
import {
  BINDER_LEVEL,
  CORE_LEVELS,
  FUNCTION_LEVEL,
  PREFIX_LEVEL,
  RELATION_LEVEL,
  climb,
  type Operator,
  type Piece,
} from './precedence.js';
import type { Lexeme } from './tokens.js';

const BINDERS = new Map(
  Object.entries({
    '\\forall': 'forall',
    '\\exists': 'exists',
    '\\exists₁': 'unique',
    '\\lambda': 'lambda',
    '\\mu': 'mu',
    '\\LET': 'let',
  } as const),
);
const CONNECTIVES = new Map(
  Object.entries({
    '\\land': 'and',
    '\\lor': 'or',
    '\\implies': 'implies',
    '\\iff': 'iff',
    '\\project': 'project',
    '\\semi': 'compose',
    '\\pipe': 'pipe',
  } as const),
);
const UNARY = new Map(Object.entries({ '\\lnot': 'not', '\\pre': 'pre', '\\power': 'power' } as const));
const BINARY = new Map(Object.entries({ '=': 'equal', '\\in': 'member', '/': 'slash' } as const));

export function asName(formula: Formula): Name {
  if (formula.kind !== 'name' || formula.actuals) refuse('Z011', 'expected a name here', formula.span);
  return { text: formula.name, span: formula.span };
}

export class FormulaBuilder {
  /** `ranking` says whose precedences the schema operators have. */
  constructor(
    private readonly lexemes: ReadonlyMap<Token, Lexeme>,
    private readonly notation: Notation,
    private readonly ranking: Dialect = notation.dialect,
  ) {}

  ranked(ranking: Dialect): FormulaBuilder {
    return new FormulaBuilder(this.lexemes, this.notation, ranking);
  }

  name(node: TerminalNode): Name {
    const { text, span } = this.lexemes.get(node.symbol)!;
    return { text, span };
  }

  span(rule: ParserRuleContext): Span {
    const first = this.lexemes.get(rule.start!)!.span;
    return joinSpans(first, (rule.stop && this.lexemes.get(rule.stop)?.span) ?? first);
  }

  formula(rule: FormulaContext): Formula {
    const infixes = rule.infix();
    return climb(
      rule
        .operand()
        .flatMap((operand, i): Piece[] => [
          ...(i > 0 ? [{ kind: 'infix', ...this.operator(infixes[i - 1]) } as const] : []),
          ...this.pieces(operand),
        ]),
    );
  }

  text(
    declarations: DeclarationsContext | null,
    predicates: PredicatesContext | null,
    span: Span,
  ): SchemaText {
    return {
      declarations: declarations?.declaration().map((declaration) => this.declaration(declaration)) ?? [],
      predicates: this.all(predicates),
      span,
    };
  }

  private schemaText(rule: SchemaTextContext): SchemaText {
    return this.text(rule.declarations(), rule.predicates(), this.span(rule));
  }

  private all(rule: { formula(): FormulaContext[] } | null): Formula[] {
    return rule?.formula().map((formula) => this.formula(formula)) ?? [];
  }

  private declaration(rule: DeclarationContext): Declaration {
    const heads = this.all(rule.formulas());
    const value = rule.formula();
    if (rule.COLON()) return { kind: 'variables', names: heads.map(asName), set: this.formula(value!) };
    if (heads.length > 1)
      refuse('Z011', 'expected `:` and a set after these names', this.span(rule.formulas()));
    return value
      ? { kind: 'constant', name: asName(heads[0]), value: this.formula(value) }
      : { kind: 'include', schema: heads[0] };
  }

  /** The formulas between brackets that hold just a list of them. */
  private plainList(rule: SchemaTextContext): Formula[] | undefined {
    const [only, ...others] = rule.declarations()?.declaration() ?? [];
    if (rule.predicates() || others.length > 0 || only?.formula()) return undefined;
    return this.all(only?.formulas() ?? null);
  }

  /** The names of `[A, B]`, if the formula is just that. */
  bracketedNames(rule: FormulaContext): Name[] | undefined {
    const [operand, ...others] = rule.operand();
    const primary = others.length === 0 && operand.getChildCount() === 1 ? operand.primary(0)! : undefined;
    const list = primary?.LSQUARE() ? this.plainList(primary.schemaText()!) : undefined;
    return list?.length ? list.map(asName) : undefined;
  }

  private pieces(rule: OperandContext): Piece[] {
    const hidings = rule.hiding().map((hiding): Piece => {
      const names = hiding.NAME().map((name) => this.name(name));
      return {
        kind: 'postfix',
        text: '\\hide',
        span: this.span(hiding),
        level: CORE_LEVELS[this.ranking].get('\\hide')!,
        grouping: 'left',
        build: ([operand], span) => ({ kind: 'hide', operand, names, span }),
      };
    });
    return [
      ...rule.prefix().map((prefix) => this.prefix(prefix)),
      { kind: 'operand', formula: this.application(rule) },
      ...hidings,
    ];
  }

  private prefix(rule: PrefixContext): Piece {
    if (!rule.BINDER()) return { kind: 'prefix', ...this.operator(rule) };
    const word = this.name(rule.BINDER()!);
    const text = this.schemaText(rule.schemaText()!);
    const build: Operator['build'] = ([body], span) => ({ kind: BINDERS.get(word.text)!, text, body, span });
    return { kind: 'prefix', ...word, level: BINDER_LEVEL, grouping: 'right', build };
  }

  /** Juxtaposition. Spivey's postfix operators bind tighter than it and ISO's looser; `\limg` is looser in both. */
  private application(rule: OperandContext): Formula {
    let atoms: Formula[] = [];
    const applied = (): Formula =>
      atoms.reduce((fn, argument) => ({
        kind: 'apply',
        fn,
        argument,
        span: joinSpans(fn.span, argument.span),
      }));
    for (const child of rule.children) {
      if (child instanceof PrimaryContext) {
        const list = atoms.length > 0 && child.LSQUARE() ? this.plainList(child.schemaText()!) : undefined;
        const qualified = list?.length
          ? this.qualified(atoms[atoms.length - 1], list, this.span(child))
          : undefined;
        if (qualified) atoms.pop();
        atoms.push(qualified ?? this.primary(child));
      } else if (child instanceof SuffixContext) {
        const isOperator = child.POSTFIX() ?? child.POSTFIX_OPEN();
        if (isOperator && (this.notation.dialect === 'iso' || this.name(isOperator).text === '\\limg'))
          atoms = [applied()];
        atoms.push(this.suffixed(atoms.pop()!, child));
      }
    }
    return applied();
  }

  /** `S[new/old]` or `name[X, Y]`. */
  private qualified(operand: Formula, list: readonly Formula[], brackets: Span): Formula | undefined {
    const span = joinSpans(operand.span, brackets);
    if (operand.kind === 'theta') {
      const inner = this.qualified(operand.operand, list, brackets);
      return inner && { ...operand, operand: inner, span };
    }
    if (list.every((item) => item.kind === 'slash')) {
      const renames = list.flatMap((item) =>
        'left' in item ? [{ to: asName(item.left), from: asName(item.right) }] : [],
      );
      return { kind: 'rename', operand, renames, span };
    }
    return operand.kind === 'name' && !operand.actuals ? { ...operand, actuals: list, span } : undefined;
  }

  private suffixed(operand: Formula, rule: SuffixContext): Formula {
    const span = joinSpans(operand.span, this.span(rule));
    if (rule.NAME()) return { kind: 'select', operand, field: this.name(rule.NAME()!), span };
    if (rule.NUMBER())
      return { kind: 'component', operand, position: Number(rule.NUMBER()!.getText()), span };
    if (!rule.STROKE()) return this.operator(rule).build([operand], span);
    if (operand.kind === 'theta') return { ...operand, operand: this.suffixed(operand.operand, rule), span };
    return { kind: 'decorate', operand, strokes: this.name(rule.STROKE()!).text, span };
  }

  private primary(rule: PrimaryContext): Formula {
    const span = this.span(rule);
    const text = rule.schemaText();
    const body = (): Formula | undefined => this.all(rule)[0];
    if (rule.NUMBER()) return { kind: 'number', value: BigInt(rule.getText()), span };
    if (rule.THETA()) return { kind: 'theta', operand: this.primary(rule.primary()!), span };
    if (rule.NOFIX_OPEN()) return this.operator(rule).build([], span);
    if (rule.MU()) return { kind: 'mu', text: this.schemaText(text!), body: body(), span };
    if (rule.LSQUARE()) return { kind: 'schema', text: this.schemaText(text!), span };
    if (rule.LBLOT()) {
      const fields = this.all(rule).map((value, i) => ({ name: this.name(rule.NAME(i)!), value }));
      return { kind: 'binding', fields, span };
    }
    if (rule.LSET()) {
      const items = rule.SPOT() ? undefined : this.plainList(text!);
      if (!items) return { kind: 'comprehension', text: this.schemaText(text!), body: body(), span };
      return { kind: 'set', items, bare: items.length === 1 && !text!.getText().startsWith('('), span };
    }
    if (rule.LPAREN()) {
      const operands = this.all(rule.predicates());
      const first: Formula = operands.length === 1 ? operands[0] : { kind: 'and', operands, span };
      return rule.COMMA().length > 0
        ? { kind: 'tuple', items: [first, ...this.all(rule.formulas())], span }
        : { ...first, span };
    }
    const name = this.name(rule.NAME(0)!).text;
    return name === 'true' || name === 'false'
      ? { kind: 'truth', value: name === 'true', span }
      : { kind: 'name', name, span };
  }

  private operator(rule: ParserRuleContext & { inner(): InnerContext | null }): Operator {
    const first = this.lexemes.get(rule.start!)!;
    const span = this.span(rule);
    const { text, relation } = first;
    if (relation) {
      const name: Formula = { kind: 'name', name: relation.text, span: relation.span };
      return {
        text,
        span,
        level: RELATION_LEVEL,
        grouping: 'chain',
        build: (items, span) => use('relation', name, items, span),
      };
    }
    const inner = rule.inner();
    const words = [
      first,
      ...(inner ? [...inner.MIDDLE(), inner.CLOSE()] : []).map((node) => this.lexemes.get(node.symbol)!),
    ];
    const isNegation = text === '-' && 'PREFIX' in rule;
    const template = isNegation
      ? this.notation.templateOf(['\\negate'])
      : this.notation.templateOf(words.map((word) => word.text));
    if (!template)
      refuse(
        'Z011',
        `\`${words[words.length - 1].text}\` does not close \`${text}\``,
        words[words.length - 1].span,
      );

    const { parts, role } = template;
    const places = parts.slice(1, -1).filter((part) => part === '_' || part === ',,');
    const middle = (inner?.slot() ?? []).map((slot, i): Formula => {
      const items = this.all(slot.formulas());
      if (places[i] === ',,') return { kind: 'sequence', items, span };
      return items.length === 1
        ? items[0]
        : refuse('Z011', `\`${words[i].text}\` must be followed by one formula`, words[i].span);
    });
    const name: Formula = {
      kind: 'name',
      name: nameOf(template) + (words[words.length - 1].strokes ?? ''),
      span: first.span,
    };
    const left = parts[0] === '_' ? 1 : 0;
    const build: Operator['build'] = (outer, span) => {
      const operands = [...outer.slice(0, left), ...middle, ...outer.slice(left)];
      return role === 'core' ? core(text, operands, span) : use(role, name, operands, span);
    };
    if (role === 'core' && first.strokes) refuse('Z011', `\`${text}\` cannot be decorated`, first.span);
    const level = this.levelOf(template, text);
    const isList = ['\\land', '\\lor', '\\cross'].includes(text);
    const isRight = template.rightAssociative || text === '\\implies';
    return {
      text,
      span,
      level,
      grouping: level === RELATION_LEVEL ? 'chain' : isList ? 'list' : isRight ? 'right' : 'left',
      build,
    };
  }

  private levelOf({ role, parts, precedence }: Template, text: string): number {
    if (role === 'relation') return RELATION_LEVEL;
    const core = role === 'core' ? CORE_LEVELS[this.ranking].get(text) : undefined;
    return core ?? (parts[0] === '_' ? FUNCTION_LEVEL + precedence : PREFIX_LEVEL);
  }
}

function use(role: Template['role'], name: Formula, items: readonly Formula[], span: Span): Formula {
  if (role === 'generic' && name.kind === 'name') return { ...name, actuals: items, span };
  const argument: Formula = items.length === 1 ? items[0] : { kind: 'tuple', items, span };
  return role === 'relation'
    ? { kind: 'related', relation: name, argument, span }
    : { kind: 'apply', fn: name, argument, span };
}

function core(word: string, operands: readonly Formula[], span: Span): Formula {
  const [first, second, third] = operands;
  const [connective, unary, binary] = [CONNECTIVES.get(word), UNARY.get(word), BINARY.get(word)];
  if (connective) return { kind: connective, operands, span };
  if (unary) return { kind: unary, operand: first, span };
  if (binary) return { kind: binary, left: first, right: second, span };
  switch (word) {
    case '\\cross':
      return { kind: 'product', items: operands, span };
    case '\\IF':
      return { kind: 'if', condition: first, then: second, else: third, span };
    case '\\bsup': {
      const fn: Formula = {
        kind: 'apply',
        fn: { kind: 'name', name: '\\bsup', span },
        argument: second,
        span,
      };
      return { kind: 'apply', fn, argument: first, span };
    }
    case '\\lbag':
      return { kind: 'bag', items: 'items' in first ? first.items : [], span };
    default:
      return first;
  }
}
