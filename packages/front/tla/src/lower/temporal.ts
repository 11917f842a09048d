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
import { isPrimitive, primitive, type Term, type TermOf } from '../resolve/terms.js';
import { ACTION, STATE, TEMPORAL, traitsOf } from '../resolve/traits.js';
import { quantify } from './binders.js';
import { IN_STEP, type Context } from './context.js';
import * as expect from './expect.js';
import { operationsIn, type Action } from './operations.js';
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

const NO_VARIABLES: Quantification = { variables: [], where: build.TRUE };

const strengthOf = ({ name }: TermOf<'primitive'>): Fairness['strength'] =>
  name === 'weakFairness' ? 'weak' : 'strong';

function fairness(term: TermOf<'primitive'>, cx: Context): Fairness {
  const [action, enabled] = term.args;
  return {
    span: term.span,
    strength: strengthOf(term),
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

export interface Assumed {
  readonly fairness: Fairness[];
  readonly others: Formula[];
}

/** Sorts a conjunct of the specification into conditions of fairness and the rest. */
export function assume(
  term: Term,
  cx: Context,
  actions: readonly Action[],
  into: Assumed,
  around = NO_VARIABLES,
): void {
  const each = around.variables.length > 0 ? around : undefined;
  const unfolded = unfold(cx.site(term));
  if (unfolded) assume(unfolded.term, cx.at(unfolded), actions, into, around);
  else if (isPrimitive(term, 'and')) for (const arg of term.args) assume(arg, cx, actions, into, around);
  else if (term.kind === 'binder' && term.binder === 'forall') {
    const { over, inner } = quantification(term, cx);
    const joined = {
      variables: [...around.variables, ...over.variables],
      where: build.and([around.where, over.where]),
    };
    assume(term.body, inner, actions, into, joined);
  } else if (isPrimitive(term, 'weakFairness', 'strongFairness')) {
    into.fairness.push({ ...(byOperations(term, around, actions, cx) ?? fairness(term, cx)), each });
  } else {
    const operand = formula(term, cx);
    into.others.push(each ? { kind: 'forall', over: each, operand, span: term.span } : operand);
  }
}

/** Fairness of whole alternatives of Next needs no formula to recognise their steps, nor one to say when they are enabled. */
function byOperations(
  term: TermOf<'primitive'>,
  around: Quantification,
  actions: readonly Action[],
  cx: Context,
): Fairness | undefined {
  const [changing, enabled] = term.args as [TermOf<'primitive'>, TermOf<'enabled'>];
  const [action, subscript] = changing.args;
  const operations = enabled.substitutes.length === 0 && operationsIn(action, around, actions, cx);
  if (!operations) return undefined;
  const { span } = term;
  const relation = stepRelation(primitive('~', [primitive('UNCHANGED', [subscript], span)], span), cx);
  const args =
    around.variables.length > 0 ? around.variables.map((variable) => build.name(variable)) : undefined;
  return { span, strength: strengthOf(term), action: { operations, args, relation } };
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
