import { build, refuse } from '@viab/ir';
import type { Primitive } from '../library/primitives.js';
import type { Form } from '../parse/ast.js';
import { unfold } from '../resolve/sites.js';
import type { Term } from '../resolve/terms.js';
import type { Typed } from '../types/encoding.js';
import { composition, enabled } from './actions.js';
import { ARITHMETIC_RULES } from './arithmetic.js';
import { binder, chosenAnew, modelValue } from './binders.js';
import { call } from './calls.js';
import type { Context, Rule } from './context.js';
import { EQUALITY_RULES } from './equality.js';
import * as expect from './expect.js';
import { FUNCTION_RULES, except, keyValue, product, sortedFields } from './functions.js';
import { letIn, letValue } from './lets.js';
import { LOGIC_RULES } from './logic.js';
import { MEMBERSHIP_RULES } from './membership.js';
import { POINTWISE_RULES, wholeFunction } from './pointwise.js';
import type { Assignable } from './round.js';
import { SEQUENCE_RULES } from './sequences.js';
import { SET_RULES, productSet } from './sets.js';
import { TLC_RULES } from './tlc.js';

const RULES: Record<Primitive | Form, Rule> = {
  ...ARITHMETIC_RULES,
  ...EQUALITY_RULES,
  ...FUNCTION_RULES,
  ...LOGIC_RULES,
  ...MEMBERSHIP_RULES,
  ...POINTWISE_RULES,
  ...SEQUENCE_RULES,
  ...SET_RULES,
  ...TLC_RULES,
  '\\cdot': composition,
  ENABLED: ([action], cx, span) => enabled({ kind: 'enabled', action, substitutes: [], span }, cx),
};

function read(variable: Assignable, { span }: Term, { round, moment }: Context): Typed {
  return { expr: build.name(round.declarationOf(variable, moment.now), span), sort: round.sortOf(variable) };
}

/** Works out the sort of a term and its encoding in B, from the leaves up. */
export function translate(term: Term, cx: Context): Typed {
  const { span } = term;
  switch (term.kind) {
    case 'literal':
      return typeof term.value === 'boolean'
        ? expect.truth(build.boolean(term.value, span))
        : keyValue(term.value, span);
    case 'modelValue':
      return modelValue(term.name, cx, span);
    case 'variable':
      return read(term.variable, term, cx);
    case 'let':
      return letIn(term, cx);
    case 'local': {
      const unfolded = unfold(cx.site(term));
      if (unfolded) return cx.lowerSite(unfolded);
      const { expr, sort } = cx.env.find(term.local) as Typed;
      return { expr: { ...expr, span }, sort };
    }
    case 'call': {
      if (cx.isFree(term) && cx.moment.free!.stage === cx.moment.now) return read(term.operator, term, cx);
      return (
        letValue(term, cx) ??
        chosenAnew(term.operator, cx) ??
        (term.operator.isFunction ? wholeFunction(term, cx) : call(term, cx))
      );
    }
    case 'primitive':
      return RULES[term.name](term.args, cx, span);
    case 'record': {
      const { keys, terms } = sortedFields(term);
      return product(
        keys,
        terms.map((value) => cx.lower(value)),
        span,
      );
    }
    case 'recordSet': {
      const { keys, terms } = sortedFields(term);
      return productSet(keys, terms, cx, span);
    }
    case 'binder':
      return binder(term, cx);
    case 'except':
      return except(term, cx);
    case 'enabled':
      return enabled(term, cx);
    case 'lambda':
      return refuse('T013', 'an operator stands where a value is needed', span);
    case 'unsupported':
      return refuse('T031', `${term.what} is not supported`, span);
  }
}
