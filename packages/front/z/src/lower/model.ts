// Puts the model together from the schemas that make up the machine.
import { Analysis } from '@viab/analysis';
import {
  build,
  conjuncts,
  children,
  freeNames,
  isOperator,
  mapChildren,
  mapSubstitution,
  refuse,
  warning,
  type Claim,
  type Declaration,
  type Diagnostic,
  type Expr,
  type Model,
  type Operation,
  type Substitution,
} from '@viab/ir';
import type { Machine } from '../machine/find.js';
import { isOutput, isPrimed, primed, quoted, showName } from '../parse/names.js';
import { componentsOf } from '../types/calculus.js';
import { instance } from '../types/references.js';
import type { Global, Specification, Term } from '../types/terms.js';
import { settleConstants } from './constants.js';
import { Context, introduce, type Env, type Shown } from './context.js';
import { Facts } from './facts.js';
import { assume } from './globals.js';
import { allOf, anyOf, implication, keyOf, negation } from './logic.js';
import { guardsFirst, withGuardsFirst } from './order.js';
import { holds } from './schemas.js';
import { sizeOf } from './sizes.js';
import { feasible, isBlocked, solve } from './solve.js';
import { Narrower, boundInputs, type Bound, type Window } from './window.js';

export interface Settings {
  readonly name: string;
  readonly setSize: number;
  readonly window: Window;
}

/** A schema that relates states, as a predicate over the model's names. */
export interface Step {
  readonly schema: Global;
  readonly inputs: readonly Shown[];
  readonly outputs: readonly Shown[];
  /** The unknown that stands for each output. */
  readonly results: readonly Declaration[];
  /** Components that are neither the state nor shown in a trace. */
  readonly locals: readonly Declaration[];
  readonly env: Env;
  predicate: Expr;
  readonly bounds: Bound[];
}

export interface Lowered {
  readonly model: Model;
  readonly state: readonly Shown[];
  /** The initialisation, and then the operations in the model's order. */
  readonly steps: readonly Step[];
  readonly notes: readonly Diagnostic[];
}

export function lower(specification: Specification, machine: Machine, settings: Settings): Lowered {
  return new MachineLowering(specification, machine, settings).run();
}

class MachineLowering {
  private readonly cx: Context;
  private readonly variables: readonly Shown[];
  /** The unknown for each variable's value after a step, and an environment that keeps clear of them. */
  private readonly after: readonly Declaration[];
  private readonly env: Env;

  constructor(
    private readonly specification: Specification,
    private readonly machine: Machine,
    private readonly settings: Settings,
  ) {
    const cx = (this.cx = new Context(specification.globals, (set) =>
      sizeOf(set, specification, settings.setSize),
    ));
    this.variables = [...machine.signature].map(([name, type]) => {
      const { span } = machine.state[0]?.global ?? machine.initial;
      return { name, type, declaration: build.declare(cx.globalName(name), cx.type(type, span), span) };
    });
    const wishes = this.variables.map(({ name, declaration }) => [primed(name), declaration.type] as const);
    const [after, { taken }] = introduce(wishes, cx.top, machine.initial.span);
    [this.after, this.env] = [after, { ...cx.top, taken }];
  }

  run(): Lowered {
    const { cx, machine, settings } = this;
    for (const axioms of this.specification.axioms) {
      if (axioms.formals.length === 0) assume(axioms, cx.top);
      else if (axioms.text.signature.size === 0)
        refuse(
          'Z040',
          'a generic axiom that declares nothing cannot be assumed',
          axioms.text.span,
          'move it into the definition of the name that it constrains',
        );
    }
    const steps = [
      this.initialStep(),
      ...machine.operations.map((schema) => this.step(schema, this.values('', "'"))),
    ];
    const ofState = (schemas: readonly Term[], components: ReadonlyMap<string, Expr>): Expr =>
      allOf(schemas.map((schema) => holds(schema, components, this.env)));
    const named = (schema?: Global): Expr =>
      ofState(schema ? [instance(schema, [], schema.span)] : [], this.values(''));
    const unprimed = new Map(this.variables.map(({ name }, i) => [name, build.name(this.after[i])]));

    const { formulas, notes } = settleConstants(cx, [
      ofState(machine.state, this.values('')),
      ofState(machine.state, unprimed),
      named(machine.invariant),
      named(machine.scope),
      ...steps.map(({ predicate }) => predicate),
    ]);
    const [before, after, invariant, scope, ...predicates] = formulas;
    const analysis = new Analysis(cx.draft());
    const facts = new Facts(analysis, [...cx.assumptions, ...conjuncts(before)]);
    steps.forEach(
      (step, i) => (step.predicate = assuming(predicates[i], i === 0 ? [after] : [before, after])),
    );

    const claims = (predicate: Expr, name: string | undefined): Claim[] =>
      guardsFirst(conjuncts(predicate), analysis).map((conjunct) => ({ name, predicate: conjunct }));
    const model = build.model({
      ...cx.draft(),
      name: settings.name,
      span: machine.initial.span,
      assumptions: claims(allOf(cx.assumptions), undefined),
      variables: this.variables.map(({ declaration }) => declaration),
      initialisation: this.initialisation(steps[0], after, new Facts(analysis, cx.assumptions)),
      operations: steps.slice(1).map((step) => this.operation(step, after, facts)),
      invariants: [
        ...claims(before, undefined),
        ...claims(assuming(invariant, [before]), machine.invariant?.name),
      ],
      stateConstraint: machine.scope && assuming(scope, [before]),
      integerWindow: settings.window,
    });
    return {
      model: finished(model, analysis),
      state: [...cx.constants, ...this.variables],
      steps,
      notes: [...notes, ...steps.flatMap(emptyWindows)],
    };
  }

  /** The values of the state's components: plain for the state before, and primed for the state after. */
  private values(...strokes: ('' | "'")[]): Map<string, Expr> {
    return new Map(
      strokes.flatMap((stroke) =>
        this.variables.map(
          ({ name, declaration }, i) =>
            [name + stroke, build.name(stroke ? this.after[i] : declaration)] as const,
        ),
      ),
    );
  }

  private initialStep(): Step {
    const { initial, state, isPrimed: inPrimed } = this.machine;
    const values = new Map(
      this.variables.map(({ name }, i) => [inPrimed ? primed(name) : name, build.name(this.after[i])]),
    );
    const step = this.step(initial, values);
    const earlier = new Map([...step.env.values].filter(([name]) => this.machine.signature.has(name)));
    if (!inPrimed || earlier.size < this.variables.length) return step;
    // With `\Delta S` there is a state before, of which mostly nothing is said.
    const rest = assuming(
      step.predicate,
      state.map((schema) => holds(schema, earlier, step.env)),
    );
    const isUnused = [...earlier.values()].every((e) => e.kind === 'name' && !freeNames(rest).has(e.name));
    return isUnused ? { ...step, predicate: rest } : step;
  }

  private step(schema: Global, state: ReadonlyMap<string, Expr>): Step {
    const { cx } = this;
    const term = instance(schema, [], schema.span);
    const others = [...componentsOf(term)].filter(([name]) => !state.has(name));
    const [declarations, outer] = introduce(
      others.map(([name, type]) => [name, cx.type(type, schema.span)]),
      this.env,
      schema.span,
    );
    const shown = others.map(([name, type], i): Shown => ({ name, type, declaration: declarations[i] }));
    const isInitial = schema === this.machine.initial;
    const isHidden = ({ name }: Shown): boolean => isPrimed(name) || (isInitial && !name.endsWith('?'));
    const outputs = shown.filter((each) => isOutput(each.name) && !isHidden(each));
    const inputs = shown.filter((each) => !isOutput(each.name) && !isHidden(each));

    const [results, { taken }] = introduce(
      outputs.map(({ name, declaration }) => [`${name.slice(0, -1)}_value`, declaration.type]),
      outer,
      schema.span,
    );
    const components = new Map([
      ...state,
      ...outer.values,
      ...outputs.map(({ name }, i) => [name, build.name(results[i])] as const),
    ]);
    const predicate = holds(term, components, { ...cx.top, taken });
    const locals = shown.filter(isHidden).map(({ declaration }) => declaration);
    return { schema, inputs, outputs, results, locals, env: { ...outer, taken }, predicate, bounds: [] };
  }

  private solved(step: Step, obligation: Expr, facts: Facts, locals = step.locals): Substitution {
    const targets = [
      ...this.variables.map(({ declaration }, i) => [declaration, this.after[i]] as const),
      ...step.outputs.map(({ declaration }, i) => [declaration, step.results[i]] as const),
    ];
    return solve({ targets, locals, predicate: step.predicate, obligation, facts }, this.cx);
  }

  private bound(step: Step, others: readonly Declaration[], predicate: Expr, analysis: Analysis): Expr {
    const inputs = step.inputs.map(({ declaration }) => declaration);
    step.bounds.push(
      ...boundInputs(inputs, others, predicate, new Narrower(analysis, this.settings.window, step.env)),
    );
    return allOf(step.bounds.map((bound) => bound.predicate));
  }

  private initialisation(step: Step, obligation: Expr, facts: Facts): Substitution {
    const bounds = this.bound(
      step,
      [...this.after, ...step.locals],
      allOf([step.predicate, obligation]),
      facts.analysis,
    );
    const locals = [...step.inputs.map(({ declaration }) => declaration), ...step.locals];
    return this.solved({ ...step, predicate: allOf([bounds, step.predicate]) }, obligation, facts, locals);
  }

  private operation(step: Step, obligation: Expr, facts: Facts): Operation {
    const { analysis } = facts;
    const parameters = step.inputs.map(({ declaration }) => declaration);
    const whole = this.solved(step, obligation, facts);
    const { span } = step.schema;
    const name = showName(step.schema.name);
    if (isBlocked(whole)) return build.operation({ name, span, guard: build.FALSE, body: build.skip(span) });
    const [tests, body] = whole.kind === 'select' ? [whole.guard, whole.body] : [build.TRUE, whole];
    // The solver drops what only gives an input its type, which B wants to see.
    const typings = parameters.filter(
      (each) =>
        !conjuncts(tests).some((e) => declares(e, each)) &&
        analysis.size(build.carrier(each.type)) < Infinity,
    );
    let guard = allOf([
      ...typings.map((each) => build.member(build.name(each), build.carrier(each.type))),
      tests,
    ]);
    const isBounded = (): boolean => analysis.plan(parameters, guard).size < Infinity;
    if (!isBounded()) {
      const enabled = feasible(body);
      guard = allOf([this.bound(step, [], allOf([guard, enabled]), analysis), guard]);
      if (!isBounded()) guard = allOf([guard, enabled]);
    }
    const results = step.outputs.map(({ declaration }) => declaration);
    return { name, span, parameters, results, guard, body };
  }
}

function emptyWindows({ schema, inputs, bounds }: Step): Diagnostic[] {
  return inputs
    .filter(({ declaration }) => bounds.some(({ input, isEmpty }) => isEmpty && input === declaration))
    .map(({ name }) =>
      warning(
        'Z042',
        `${quoted(schema.name)} needs a value of ${quoted(name)} that is outside MININT..MAXINT`,
        schema.span,
        'bound the input on both sides, or use --minint and --maxint',
      ),
    );
}

const declares = (e: Expr, { name }: Declaration): boolean =>
  isOperator(e, 'member') && e.args[0].kind === 'name' && e.args[0].name === name;

/** The predicate without the parts that are among these conjuncts, which are seen to elsewhere. */
function assuming(predicate: Expr, given: readonly Expr[]): Expr {
  const keys = new Set(given.flatMap(conjuncts).map((e) => keyOf(e)));
  const strip = (e: Expr): Expr => {
    if (keys.has(keyOf(e))) return build.TRUE;
    if (e.kind === 'binder' && e.binder === 'exists') return mapChildren(e, strip);
    if (isOperator(e, 'and', 'or')) return (e.operator === 'and' ? allOf : anyOf)(e.args.map(strip), e.span);
    if (isOperator(e, 'implies')) return implication(strip(e.args[0]), strip(e.args[1]), e.span);
    return isOperator(e, 'not') ? negation(strip(e.args[0]), e.span) : e;
  };
  return strip(predicate);
}

/** Puts guards first everywhere, and keeps only the definitions that are used. */
function finished(model: Model, analysis: Analysis): Model {
  const called = new Set<string>();
  const note = (e: Expr): void => {
    if (e.kind === 'call' && !called.has(e.name)) {
      called.add(e.name);
      note(analysis.definitions.get(e.name).body);
    }
    children(e).forEach(note);
  };
  const formula = (e: Expr, sought: readonly Declaration[] = []): Expr => (
    note(e),
    withGuardsFirst(e, analysis, sought)
  );
  const substitution = (s: Substitution): Substitution =>
    mapSubstitution(s, (e) => formula(e, s.kind === 'any' ? s.variables : []), substitution);
  const claim = (each: Claim): Claim => ({ ...each, predicate: formula(each.predicate) });
  return {
    ...model,
    assumptions: model.assumptions.map(claim),
    invariants: model.invariants.map(claim),
    stateConstraint: model.stateConstraint && formula(model.stateConstraint),
    initialisation: substitution(model.initialisation),
    operations: model.operations.map((each) => ({
      ...each,
      guard: formula(each.guard),
      body: substitution(each.body),
    })),
    definitions: model.definitions
      .filter(({ name }) => called.has(name))
      .map((each) => ({ ...each, body: formula(each.body) })),
  };
}
