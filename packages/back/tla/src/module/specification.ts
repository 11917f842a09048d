// The model as definitions and assumptions, before they are named and put in order.
import { isTrue, type Claim, type Expr, type Span, type Verdict } from '@viab/ir';
import { action, initialisation } from '../actions/actions.js';
import { guard } from '../actions/steps.js';
import type { Scope } from '../formulas/context.js';
import { exists, test, union } from '../formulas/frames.js';
import { ATOM, functionOf, setOf } from '../formulas/shapes.js';
import * as tla from '../syntax/tree.js';
import type { Identifier, Tla } from '../syntax/tree.js';
import { assumption, property } from '../temporal/properties.js';
import { Runs, always } from '../temporal/runs.js';
import { setup, type Equations } from './constants.js';

/** What it means when TLC finds an INVARIANT or PROPERTY violated. */
export interface Check {
  readonly verdict: Extract<Verdict, 'invariant' | 'assertion' | 'goal' | 'temporal'>;
  /** The model's name for it. */
  readonly name?: string;
  readonly span: Span;
}

/** A line of the configuration. */
export interface Entry {
  readonly keyword: 'INVARIANT' | 'PROPERTY' | 'CONSTRAINT' | 'ACTION_CONSTRAINT' | 'VIEW' | 'SYMMETRY';
  readonly identifier: Identifier;
  readonly check?: Check;
}

export interface Specification {
  readonly variables: readonly Identifier[];
  readonly vars: Identifier;
  readonly constants: readonly Identifier[];
  readonly assumptions: readonly Tla[];
  /** From Init to Spec, which is the last. */
  readonly behaviour: readonly Identifier[];
  /** To the names of their operations. */
  readonly actions: ReadonlyMap<Identifier, string>;
  readonly entries: readonly Entry[];
  /** These get their names before anything of the model does. */
  readonly conventional: readonly Identifier[];
}

export function specify(equations: Equations, rewrite: (e: Expr) => Expr, scope: Scope): Specification {
  const { context, analysis } = scope;
  const { model } = context;
  const conventional: Identifier[] = [];
  const define = (hint: string, body: Tla, key = hint): Identifier =>
    context.define(context.identifier(`own ${key}`, hint), () => ({ parameters: [], body }));
  const convention = (hint: string, body: Tla): Identifier => {
    conventional.push(define(hint, body));
    return conventional.at(-1)!;
  };
  const predicate = (e: Expr): Tla => scope.predicate(rewrite(e));

  // TLC has no states without a variable.
  const placeholder = context.variables.length === 0 ? [context.identifier('placeholder', 'started')] : [];
  const variables = [...context.variables.map(({ name }) => context.global(name)), ...placeholder];
  const varsName = convention('vars', tla.tuple(variables.map((variable) => tla.ref(variable))));
  const vars = tla.ref(varsName);
  const stutter = tla.prefix('UNCHANGED', vars);

  const constants = setup(equations, scope);
  const start = placeholder.map((variable) => test(tla.infix(tla.ref(variable), '=', tla.TRUE)));
  const chosen = test(exists(constants.frames, tla.TRUE, true));
  const init = convention('Init', exists([...start, chosen, ...initialisation(scope)], tla.TRUE, true));

  const actions = new Map(
    model.operations.map((operation) => [operation.name, action(operation, scope, variables, vars)]),
  );
  const moves =
    actions.size > 0
      ? tla.or(
          [...actions.values()].map(({ step }) => step()),
          true,
        )
      : tla.and([tla.FALSE, stutter]);
  const { mayStop } = model;
  const stops = mayStop && !isTrue(mayStop) ? mayStop : undefined;
  const steps = tla.ref(convention(stops ? 'Step' : 'Next', moves));
  // Where it may be ill-defined, it is evaluated only in a state with no successor.
  const stuck = stops && !analysis.isTotal(stops) ? tla.not(tla.prefix('ENABLED', steps)) : tla.TRUE;
  const stop =
    stops && convention('VIAB_STOP', tla.and([stuck, guard(predicate(stops), scope), stutter], true));
  const next = stop ? tla.ref(convention('Next', tla.or([steps, tla.ref(stop)]))) : steps;

  const runs = new Runs({ actions, steps, vars, rewrite });
  const fairness = model.fairness.map((condition) => assumption(condition, runs, scope));
  const progress = model.temporal.length > 0 ? runs.progress(scope) : tla.TRUE;
  const safety = always(runs.subscripted('box', next));
  const spec = convention('Spec', tla.and([tla.ref(init), safety, progress, ...fairness]));

  const claims = (list: readonly Claim[], verdict: 'invariant' | 'assertion', stem: string): Entry[] =>
    list.map(({ name, predicate: e }, i) => {
      const numbered = list.length === 1 ? stem : `${stem}${i + 1}`;
      const hint = verdict === 'invariant' ? (name?.replace(/^VIAB_/, 'viab_') ?? numbered) : numbered;
      return {
        keyword: 'INVARIANT',
        identifier: define(hint, predicate(e), `${verdict} ${i}`),
        check: { verdict, name, span: e.span },
      };
    });
  const optional = (
    e: Expr | undefined,
    keyword: Entry['keyword'],
    hint: string,
    write = predicate,
  ): Entry[] => (e ? [{ keyword, identifier: define(hint, write(e)) }] : []);
  const view = (e: Expr): Tla => {
    const solution = variables
      .slice(0, context.variables.length - model.variables.length)
      .map((name) => tla.ref(name));
    return tla.tuple([scope.formula(rewrite(e)), ...solution]);
  };
  const symmetry = (): Tla =>
    union(model.symmetries.map((e) => scope.term(rewrite(e)).as(setOf(functionOf(ATOM, ATOM)))));

  const entries: Entry[] = [
    ...claims(model.invariants, 'invariant', 'Invariant'),
    ...claims(model.assertions, 'assertion', 'VIAB_ASSERTION'),
    ...optional(model.goal, 'INVARIANT', 'VIAB_GOAL', (e) => tla.not(predicate(e))).map((entry): Entry => ({
      ...entry,
      check: { verdict: 'goal', span: model.goal!.span },
    })),
    ...model.temporal.map((stated, i): Entry => ({
      keyword: 'PROPERTY',
      identifier: define(stated.name, property(stated, runs, scope), `property ${i}`),
      check: { verdict: 'temporal', name: stated.name, span: stated.span },
    })),
    ...optional(model.stateConstraint, 'CONSTRAINT', 'StateConstraint'),
    ...optional(model.stepConstraint, 'ACTION_CONSTRAINT', 'StepConstraint'),
    ...optional(model.stateIdentity, 'VIEW', 'View', view),
    ...optional(model.symmetries[0], 'SYMMETRY', 'Symmetry', symmetry),
  ];
  return {
    variables,
    vars: varsName,
    constants: constants.definitions,
    assumptions: constants.assumptions,
    behaviour: [init, ...[...actions.values()].map(({ identifier }) => identifier), spec],
    actions: new Map([...actions].map(([name, { identifier }]) => [identifier, name])),
    entries,
    conventional,
  };
}
