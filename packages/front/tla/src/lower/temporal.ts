import {
  build,
  freeNames,
  refuse,
  substitute,
  type Expr,
  type Fairness,
  type Formula,
  type Quantification,
} from '@viab/ir';
import { unfold } from '../resolve/sites.js';
import { isPrimitive, type Term, type TermOf } from '../resolve/terms.js';
import { ACTION, STATE, TEMPORAL, traitsOf } from '../resolve/traits.js';
import { quantify } from './binders.js';
import { IN_STEP, type Context } from './context.js';
import * as expect from './expect.js';
import { NOW } from './round.js';

/** An action as a predicate over two states. */
export function stepRelation(term: Term, cx: Context): Expr {
  const relation = expect.predicate(term, cx.with({ moment: IN_STEP }));
  const replacements = [...freeNames(relation)].flatMap((name) => {
    const staged = cx.round.stagedAs(name);
    return staged ? [[name, build.next(cx.round.declarationOf(staged.variable, NOW))] as const] : [];
  });
  return substitute(relation, new Map(replacements));
}

function quantification(term: TermOf<'binder'>, cx: Context): { over: Quantification; inner: Context } {
  for (const { set } of term.bounds) {
    if (set && traitsOf(cx.site(set)) & STATE)
      refuse('T034', 'a set around a temporal formula must be constant', set.span);
  }
  const { variables, where, inner } = quantify(term.bounds, cx);
  return { over: { variables, where }, inner };
}

function fairness({ name, args: [action, enabled], span }: TermOf<'primitive'>, cx: Context): Fairness {
  const strength = name === 'weakFairness' ? 'weak' : 'strong';
  return {
    span,
    strength,
    action: { relation: stepRelation(action, cx) },
    enabled: expect.predicate(enabled, cx),
  };
}

export function formula(term: Term, cx: Context): Formula {
  const { span } = term;
  const traits = traitsOf(cx.site(term));
  if (!(traits & TEMPORAL)) {
    if (traits & ACTION) return { kind: 'step', action: { relation: stepRelation(term, cx) }, span };
    return { kind: 'state', predicate: expect.predicate(term, cx), span };
  }
  const unfolded = unfold(cx.site(term));
  if (unfolded) return formula(unfolded.term, cx.at(unfolded));
  if (term.kind === 'binder' && (term.binder === 'forall' || term.binder === 'exists')) {
    const { over, inner } = quantification(term, cx);
    return { kind: term.binder, over, operand: formula(term.body, inner), span };
  }
  if (isPrimitive(term, 'weakFairness', 'strongFairness'))
    return { kind: 'fair', fairness: fairness(term, cx), span };
  if (term.kind === 'primitive') {
    const operands = (): Formula[] => term.args.map((arg) => formula(arg, cx.guarded));
    const implies = (left: Formula, right: Formula): Formula => ({ kind: 'implies', left, right, span });
    switch (term.name) {
      case 'and':
      case 'or':
        return term.args.length === 1 ? operands()[0] : { kind: term.name, operands: operands(), span };
      case '~':
      case '[]':
      case '<>':
        return {
          kind: ({ '~': 'not', '[]': 'always', '<>': 'eventually' } as const)[term.name],
          operand: operands()[0],
          span,
        };
      case '=>':
      case '<=>': {
        const [left, right] = operands();
        return { kind: term.name === '=>' ? 'implies' : 'equivalent', left, right, span };
      }
      case '~>': {
        const [cause, effect] = operands();
        return {
          kind: 'always',
          operand: implies(cause, { kind: 'eventually', operand: effect, span }),
          span,
        };
      }
      case 'if': {
        const [test, then, otherwise] = operands();
        return {
          kind: 'and',
          operands: [implies(test, then), implies({ kind: 'not', operand: test, span }, otherwise)],
          span,
        };
      }
    }
  }
  return refuse('T031', 'this form of temporal formula is not supported', span);
}

/** The conditions that a formula is a conjunction of, and what else it has. */
export function splitFairness(
  f: Formula,
  each?: Quantification,
): { fairness: Fairness[]; others: Formula[] } {
  switch (f.kind) {
    case 'fair':
      return { fairness: [{ ...f.fairness, each }], others: [] };
    case 'and': {
      const parts = f.operands.map((operand) => splitFairness(operand, each));
      return {
        fairness: parts.flatMap((part) => part.fairness),
        others: parts.flatMap((part) => part.others),
      };
    }
    case 'forall': {
      const variables = [...(each?.variables ?? []), ...f.over.variables];
      return splitFairness(f.operand, {
        variables,
        where: build.and([each?.where ?? build.TRUE, f.over.where]),
      });
    }
    default:
      return { fairness: [], others: [each ? { kind: 'forall', over: each, operand: f, span: f.span } : f] };
  }
}

/** As in TLC, what a specification assumes of whole behaviours does not bear on the safety part of a property. */
export function assuming(premises: readonly Formula[], f: Formula): Formula {
  const isAtom = ({ kind }: Formula): boolean => kind === 'state' || kind === 'step';
  if (premises.length === 0 || isAtom(f) || (f.kind === 'always' && isAtom(f.operand))) return f;
  if (f.kind === 'and') return { ...f, operands: f.operands.map((operand) => assuming(premises, operand)) };
  const left: Formula =
    premises.length === 1 ? premises[0] : { kind: 'and', operands: premises, span: f.span };
  return { kind: 'implies', left, right: f, span: f.span };
}
