import * as B from '@viab/ir';
import type { Named, Specification } from '../resolve/specification.js';
import { isPrimitive, type Term } from '../resolve/terms.js';
import { STATE, traitsOf } from '../resolve/traits.js';

import { negation } from '../types/logic.js';
import * as S from '../types/sorts.js';
import { Context, IN_INIT } from './context.js';
import * as expect from './expect.js';
import { translate } from './formulas.js';
import { actionsOf, initialisation, type Action } from './operations.js';
import { withNeededParts } from './prune.js';
import { NOW, Round, type Knowledge } from './round.js';
import { assume, assuming, formula, stepRelation, type Assumed } from './temporal.js';

const { build } = B;

/** The names by which a translation from B marks what TLA+ has no word for. */
const GOAL = 'VIAB_GOAL';
const ASSERTION = 'VIAB_ASSERTION';
const STOP = 'VIAB_STOP';

export interface Lowered {
  readonly model: B.Model;
  readonly actions: readonly Action[];
  /** The context of the last round, in which more can be translated. */
  readonly cx: Context;
}

/** Goes round until the sorts of the variables stop growing; the last round is the translation. */
export function lower(spec: Specification, known: Knowledge, checksTemporal: boolean): Lowered {
  for (;;) {
    const cx = new Context(new Round(known), translate);
    const { behaviour } = spec;
    const start = behaviour ? initialisation(behaviour.init, cx) : build.skip();
    const actions = behaviour && !cx.round.isStale ? actionsOf(behaviour.next, cx) : [];
    if (cx.round.isStale) continue;
    const model = build.model({
      name: spec.program.name.text,
      span: spec.program.name.span,
      paths: 'stuttering',
      variables: known.variables.map((variable) => cx.round.declarationOf(variable, NOW)),
      initialisation: start,
      ...steps(spec, actions, known),
      ...claims(spec, cx),
      ...reductions(spec, cx),
      ...(checksTemporal && properties(spec, actions, cx)),
    });
    if (!cx.round.isStale)
      return { model: withNeededParts(withLevel(model, cx.round.level), cx.round), actions, cx };
  }
}

/** TLCGet("level") is a counter that is no part of a state's identity: a breadth-first search keeps its least value. */
function withLevel(model: B.Model, level: B.Declaration | undefined): B.Model {
  if (!level) return model;
  const count = (s: B.Substitution, value: B.Expr): B.Substitution =>
    build.parallel([s, build.assign(level, value)]);
  const deeper = build.op('add', [build.name(level), build.integer(1)]);
  return {
    ...model,
    variables: [...model.variables, level],
    initialisation: count(model.initialisation, build.integer(1)),
    operations: model.operations.map((operation) => ({ ...operation, body: count(operation.body, deeper) })),
    stateIdentity: model.stateIdentity ?? build.tupleOf(model.variables),
  };
}

function steps(
  spec: Specification,
  actions: readonly Action[],
  { checksDeadlock }: Knowledge,
): Partial<B.Model> {
  const operations = actions.map(({ operation }) => operation);
  const stop = operations.find(
    ({ name, parameters, body }) => name === STOP && parameters.length === 0 && body.kind === 'skip',
  );
  return {
    operations: operations.filter((operation) => operation !== stop),
    mayStop: spec.behaviour && checksDeadlock ? stop?.guard : build.TRUE,
  };
}

/** The definition's own text, so that a violation points at the conjunct that fails. */
const bodyOf = (term: Term): Term =>
  term.kind === 'call' && !term.operator.isFunction && !term.operator.isRecursive
    ? term.operator.body!
    : term;

function claims(spec: Specification, cx: Context): Partial<B.Model> {
  const claim = ({ name, term }: Named): B.Claim => ({ name, predicate: expect.predicate(bodyOf(term), cx) });
  const invariants = spec.named('INVARIANT');
  const goal = invariants.find(({ name }) => name === GOAL);
  return {
    assumptions: spec.program.assumptions.map(({ name, term }) => {
      const predicate = expect.predicate(term, cx.with({ moment: IN_INIT }));
      if (B.freeNames(predicate).size > 0)
        B.refuse('T034', 'an assumption cannot mention variables', term.span, 'make it an INVARIANT');
      return { name, predicate };
    }),
    invariants: invariants.filter(({ name }) => name !== GOAL && !name.startsWith(ASSERTION)).map(claim),
    assertions: invariants.filter(({ name }) => name.startsWith(ASSERTION)).map(claim),
    goal: goal && negation(claim(goal).predicate),
  };
}

function reductions(spec: Specification, cx: Context): Partial<B.Model> {
  const all = (predicates: readonly B.Expr[]): B.Expr | undefined =>
    predicates.length > 0 ? build.and(predicates) : undefined;
  return {
    stateConstraint: all(spec.named('CONSTRAINT').map(({ term }) => expect.predicate(bodyOf(term), cx))),
    stepConstraint: all(spec.named('ACTION_CONSTRAINT').map(({ term }) => stepRelation(bodyOf(term), cx))),
    stateIdentity: spec.named('VIEW').map(({ term }) => cx.lower(bodyOf(term)).expr)[0],
    symmetries: spec.named('SYMMETRY').flatMap(({ term }) => symmetries(bodyOf(term), cx)),
  };
}

function symmetries(term: Term, cx: Context): B.Expr[] {
  if (isPrimitive(term, '\\cup')) return term.args.flatMap((arg) => symmetries(arg, cx));
  const permutations = cx.lower(term);
  const wanted = S.setOf(S.functionOf(S.MODEL, S.MODEL));
  if (traitsOf(cx.site(term)) & STATE || !S.isWithin(permutations.sort, wanted)) {
    const help = 'use `Permutations(S)`, where the configuration makes S a set of model values';
    B.refuse('T025', 'a symmetry must be a constant set of permutations of model values', term.span, help);
  }
  return [cx.convert(permutations, wanted)];
}

function properties(spec: Specification, actions: readonly Action[], cx: Context): Partial<B.Model> {
  const named = spec.named('PROPERTY');
  if (named.length === 0) return {};
  const assumed: Assumed = { fairness: [], others: [] };
  for (const site of spec.behaviour!.liveness) assume(site.term, cx.at(site), actions, assumed);
  return {
    fairness: assumed.fairness,
    temporal: named.map(({ name, term }) => ({
      name,
      span: term.span,
      logic: 'ltl',
      formula: assuming(assumed.others, formula(term, cx)),
    })),
  };
}
