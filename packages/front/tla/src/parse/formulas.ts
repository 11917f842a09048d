import { joinSpans, refuse, type Source, type Span } from '@viab/ir';
import { ruleSpan, tokenSpan } from '@viab/syntax';
import type { ParserRuleContext, TerminalNode, Token } from 'antlr4ng';
import type * as P from '../generated/TlaParser.js';
import type { BinderName, Bound, Name, Syntax, Unit } from './ast.js';
import { canonical } from './operators.js';
import { FormulaBuilder, applyOperator, form } from './precedence.js';
import { T, integerValue, stringValue } from './tokens.js';

export function plainName(e: Syntax): Name | undefined {
  return e.kind === 'reference' && e.parts.length === 1 && e.parts[0].args.length === 0
    ? e.parts[0].name
    : undefined;
}

function pattern(e: Syntax): Bound | undefined {
  const isTuple = e.kind === 'form' && e.form === 'tuple';
  const names = (isTuple ? e.args : [e]).map(plainName);
  return names.length > 0 && names.every((name) => name !== undefined) ? { names, isTuple } : undefined;
}

/** The grammar reads `x \in S` as a formula. */
function membership(e: Syntax): Bound | undefined {
  if (e.kind !== 'reference' || e.parts[0].name.text !== '\\in') return undefined;
  const [left, set] = e.parts[0].args;
  const bound = pattern(left);
  return bound && { ...bound, set };
}

export function bounds(items: readonly Syntax[]): Bound[] {
  const all = items.map(
    (item) =>
      membership(item) ??
      pattern(item) ??
      refuse(
        'T002',
        'expected a bound such as `x \\in S`',
        item.span,
        'if this is the set, put it in parentheses',
      ),
  );
  return all.map((bound, i) => ({ ...bound, set: all.slice(i).find(({ set }) => set)?.set }));
}

/** Turns parse trees into `Syntax`. */
export abstract class FormulaReader {
  constructor(protected readonly source: Source) {}

  protected abstract letUnits(rule: P.PrefixContext): Unit[];

  protected span(rule: ParserRuleContext): Span {
    return ruleSpan(this.source, rule);
  }

  protected word(token: Token): Name {
    return { text: canonical(token.text!), span: tokenSpan(this.source, token) };
  }

  protected name(node: TerminalNode | null): Name {
    return this.word(node!.symbol);
  }

  protected formulas(rule: P.FormulasContext | null): Syntax[] {
    return rule?.formula().map((item) => this.formula(item)) ?? [];
  }

  protected formula(rule: P.FormulaContext | null): Syntax {
    const builder = new FormulaBuilder();
    const links = rule!.link();
    rule!.operand().forEach((operand, i) => {
      for (const prefix of operand.prefix()) this.prefix(prefix, builder);
      const link = links.at(i);
      if (link?.LABEL()) return builder.open((body) => body);
      const primary = this.primary(operand.primary());
      builder.operand(operand.suffix().reduce((base, suffix) => this.suffix(base, suffix), primary));
      if (!link) return;
      if (link.infix()) builder.infix(this.word(link.start!));
      else builder.nextArm(link.OTHER() ? undefined : this.formula(link.formula()), this.span(link));
    });
    return builder.finish();
  }

  private prefix(rule: P.PrefixContext, builder: FormulaBuilder): void {
    const word = this.word(rule.start!);
    const reach = (body: Syntax): Span => joinSpans(word.span, body.span);
    const heads = rule.formula().map((head) => this.formula(head));
    switch (rule.start!.type) {
      case T.IF:
        return builder.open((otherwise) => form('if', [...heads, otherwise], reach(otherwise)));
      case T.CASE:
        return builder.firstArm(heads[0], word.span);
      case T.LET:
        return builder.open((body) => ({ kind: 'let', units: this.letUnits(rule), body, span: reach(body) }));
      case T.LAMBDA: {
        const parameters = rule
          .names()!
          .NAME()
          .map((node) => this.name(node));
        return builder.open((body) => ({ kind: 'lambda', parameters, body, span: reach(body) }));
      }
      case T.QUANTIFIER:
      case T.CHOOSE: {
        const over = bounds(this.formulas(rule.formulas()));
        const binder = word.text === 'CHOOSE' ? 'choose' : /A|∀|forall/.test(word.text) ? 'forall' : 'exists';
        if (binder === 'choose' && over.length > 1) refuse('T002', 'CHOOSE takes one bound', this.span(rule));
        return builder.open((body) =>
          /AA|EE|∀∀|∃∃/.test(word.text)
            ? { kind: 'unsupported', what: 'quantification over behaviours', span: reach(body) }
            : { kind: 'binder', binder, bounds: over, body, span: reach(body) },
        );
      }
      default:
        return builder.prefix(word.text === '-' ? { ...word, text: '-.' } : word);
    }
  }

  private suffix(base: Syntax, rule: P.SuffixContext): Syntax {
    if (rule.POSTFIX()) return applyOperator(this.word(rule.start!), [base]);
    return form('apply', [base, this.selector(rule.selector()!)], joinSpans(base.span, this.span(rule)));
  }

  private selector(rule: P.SelectorContext): Syntax {
    const span = this.span(rule);
    if (rule.DOT()) return { kind: 'literal', value: rule.NAME()!.getText(), span };
    const keys = this.formulas(rule.formulas());
    return keys.length === 1 ? keys[0] : form('tuple', keys, span);
  }

  private primary(rule: P.PrimaryContext): Syntax {
    const first = rule.start!;
    const span = this.span(rule);
    switch (first.type) {
      case T.STRING:
        return { kind: 'literal', value: stringValue(this.source, first), span };
      case T.AT:
        return { kind: 'reference', parts: [{ name: this.word(first), args: [] }], span };
      case T.LIST: {
        const items = rule.formula().map((item) => this.formula(item));
        return form(canonical(first.text!) === '/\\' ? 'and' : 'or', items, span);
      }
      case T.FAIR:
        return form(first.text === 'WF_' ? 'weakFairness' : 'strongFairness', this.fairness(rule), span);
      default:
        return this.atom(rule);
    }
  }

  /** The action and the subscript. The grammar reads `WF_v(A)` as `v` applied to `A`. */
  private fairness(rule: P.PrimaryContext): Syntax[] {
    const subscript = this.atom(rule);
    if (!rule.reference()) return [this.formula(rule.formula(0)), subscript];
    const last = subscript.kind === 'reference' ? subscript.parts.at(-1) : undefined;
    if (subscript.kind !== 'reference' || last?.args.length !== 1) {
      return refuse('T002', 'fairness takes one action, as in `WF_vars(Next)`', this.span(rule));
    }
    const parts = subscript.parts.with(-1, { ...last, args: [] });
    return [last.args[0], { kind: 'reference', parts, span: joinSpans(parts[0].name.span, last.name.span) }];
  }

  private atom(rule: P.PrimaryContext | P.SubscriptContext): Syntax {
    if (rule.bracketed()) return this.bracketed(rule.bracketed()!);
    if (rule.reference()) return this.reference(rule.reference()!);
    const value = integerValue(rule.start!.text!);
    const span = this.span(rule);
    return value === undefined
      ? { kind: 'unsupported', what: 'a real number', span }
      : { kind: 'literal', value, span };
  }

  private reference(rule: P.ReferenceContext): Syntax {
    const span = this.span(rule);
    const parts = [rule, ...rule.part()].map((part) => ({
      name: this.word(part.start!),
      args: this.formulas(part.argumentList()?.formulas() ?? null),
    }));
    return { kind: 'reference', parts, span };
  }

  private bracketed(rule: P.BracketedContext): Syntax {
    const span = this.span(rule);
    if (rule.OPEN_PAREN()) return { ...this.formula(rule.formula()), span };
    const [items = [], after] = rule.formulas().map((list) => this.formulas(list));
    const only = (): Syntax =>
      items.length === 1 ? items[0] : refuse('T002', 'expected one formula before the rest of this', span);
    const binder = (name: BinderName, over: readonly Bound[], body: Syntax): Syntax =>
      over.every(({ set }) => set)
        ? { kind: 'binder', binder: name, bounds: over, body, span }
        : refuse('T002', 'expected a bound such as `x \\in S`', span);

    if (rule.OPEN_TUPLE()) {
      const subscript = rule.subscript();
      return subscript
        ? form('changingStep', [only(), this.atom(subscript)], span)
        : form('tuple', items, span);
    }
    if (rule.OPEN_BRACE()) {
      if (!after) return form('set', items, span);
      const filtered = after.length === 1 && membership(only());
      return filtered ? binder('filter', [filtered], after[0]) : binder('image', bounds(after), only());
    }

    const end = rule.bracketEnd()!;
    const values = end.formula().map((value) => this.formula(value));
    switch (end.start!.type) {
      case T.ARROW:
        return form('functionSet', [only(), values[0]], span);
      case T.CLOSE_BRACKET_SUB:
        return form('stepOrStutter', [only(), this.atom(end.subscript()!)], span);
      case T.EXCEPT: {
        const updates = end.update().map((update) => ({
          path: update.selector().map((selector) => this.selector(selector)),
          value: this.formula(update.formula()),
        }));
        return { kind: 'except', base: only(), updates, span };
      }
    }
    const first = items.length === 1 ? plainName(items[0]) : undefined;
    const kind = end.start!.type === T.MAPS_TO ? 'record' : 'recordSet';
    if (!first && kind === 'record' && values.length === 1)
      return binder('function', bounds(items), values[0]);
    if (!first) refuse('T002', 'expected the name of a field', items[0].span);
    const names = [first, ...end.NAME().map((node) => this.name(node))];
    return { kind, fields: names.map((name, i) => ({ name, value: values[i] })), span };
  }
}
