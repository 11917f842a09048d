import { build, conjuncts, type Claim, type Definition, type Substitution } from '@viab/ir';
import type { Formula } from '../parse/ast.js';
import { collecting } from '../parse/definitions.js';
import type { Component } from '../resolve/declarations.js';
import type { Entity, Variant } from '../resolve/entities.js';
import { includes, type Instance } from '../resolve/instances.js';
import { complain, scopeOf, type Project, type Scope } from '../resolve/scope.js';
import { setOf } from '../types/inference.js';
import { noteDeclared } from './binders.js';
import { checkCalledDefinitions, unfold } from './definitions.js';
import { expression, predicate } from './formulas.js';
import type { Lower, Typed } from './frame.js';
import { gluingPredicate } from './gluing.js';
import { checkOperation, checkWhole } from './operations.js';

/** The clauses of one instance, checked and ready to be built. */
export interface Clauses {
  readonly component: Component;
  readonly payloads: readonly [Variant, Typed][];
  readonly definitions: Lower<Definition[]>;
  readonly constraints: Lower<Claim[]>;
  readonly properties: Lower<Claim[]>;
  /** The equations of VALUES, and those that give included machines their parameters. */
  readonly values: Lower<Claim[]>;
  readonly invariants: Lower<Claim[]>;
  readonly assertions: Lower<Claim[]>;
  readonly initialisation?: Lower<Substitution>;
}

type CheckPredicate = (formula: Formula, scope: Scope) => Typed;

/** Checks the clauses in the order in which B gives names their types. */
export function checkComponent(
  component: Component,
  project: Project,
  componentOf: (instance: Instance) => Component,
): Clauses {
  const { instance, namespace } = component;
  const { machine } = instance;
  const fixed = scopeOf(project, namespace, 'nothing');
  const state = scopeOf(project, namespace, 'state');
  const settled = <T>(checked: T): T => (project.agenda.retry(), checked);

  noteDeclared(
    component.own.filter(({ kind }) => kind === 'constant' || kind === 'variable'),
    fixed,
  );
  const payloads = machine.freeTypes
    .flatMap(({ variants }) => variants)
    .flatMap(({ name, value }): [Variant, Typed][] => {
      const variant = namespace.names.get(name.text);
      return value && variant?.kind === 'variant' && variant.payload
        ? [[variant, expression(value, fixed, setOf(variant.payload))]]
        : [];
    });
  const constraints = settled(claims(conjunctsOf(machine.constraints, fixed), predicate));
  const properties = settled(claims(conjunctsOf(machine.properties, fixed), predicate));
  const values = settled([...checkValues(instance, fixed), ...checkArguments(instance, fixed, componentOf)]);
  const invariants = settled(claims(conjunctsOf(machine.invariant, state), gluingPredicate));
  const assertions = settled(
    claims(
      machine.assertions.map((assertion) => unfoldSafely(assertion, state)),
      gluingPredicate,
    ),
  );
  const initialisation = settled(machine.initialisation && checkWhole(machine.initialisation, state).lower);
  for (const operation of component.operations) settled(checkOperation(operation, state));
  const definitions = checkCalledDefinitions(project, namespace);
  return {
    component,
    payloads,
    definitions,
    constraints,
    properties,
    invariants,
    assertions,
    initialisation,
    values: (frame) => values.map((value) => value(frame)),
  };
}

/** An error is left for the check of the formula to report. */
function unfoldSafely(formula: Formula, scope: Scope): [Formula, Scope] {
  return collecting([], () => unfold(formula, scope)) ?? [formula, scope];
}

function conjunctsOf(formula: Formula | undefined, outer: Scope): [Formula, Scope][] {
  if (!formula) return [];
  const [unfolded, scope] = unfoldSafely(formula, outer);
  // The parentheses around a definition's body do not tie its conjuncts together.
  if (unfolded.kind === 'group' && unfolded.label === undefined && scope.expansion !== outer.expansion) {
    return conjunctsOf(unfolded.inner, scope);
  }
  const splits = unfolded.kind === 'junction' && unfolded.operator === '&';
  return splits ? unfolded.operands.flatMap((operand) => conjunctsOf(operand, scope)) : [[unfolded, scope]];
}

function claims(parts: readonly [Formula, Scope][], checkPredicate: CheckPredicate): Lower<Claim[]> {
  const checked = parts.map(([formula, scope]) => ({
    name: labelOf(formula),
    typed: checkPredicate(formula, scope),
  }));
  return (frame) =>
    checked
      .map(({ name, typed }) => ({ ...(name !== undefined && { name }), predicate: typed.lower(frame) }))
      .filter((claim) => conjuncts(claim.predicate).length > 0);
}

const labelOf = (formula: Formula): string | undefined =>
  formula.kind === 'group' ? (formula.label ?? labelOf(formula.inner)) : undefined;

export function equation(constant: Entity, value: Formula, scope: Scope): Lower<Claim> {
  const typed = expression(value, scope, constant.type);
  return (frame) => ({
    predicate: build.equal(frame.value(constant, value.span), typed.lower(frame), value.span),
  });
}

function checkValues({ machine }: Instance, scope: Scope): Lower<Claim>[] {
  return machine.values.flatMap(({ name, value }) => {
    const constant = scope.namespace.names.get(name.text);
    if (value && constant?.kind === 'constant') return [equation(constant, value, scope)];
    complain(
      scope,
      'B016',
      'VALUES gives constants and deferred sets their values, as in `size = 10`',
      name.span,
    );
    return [];
  });
}

function checkArguments(
  instance: Instance,
  scope: Scope,
  componentOf: (instance: Instance) => Component,
): Lower<Claim>[] {
  return instance.links.flatMap((link) => {
    const { reference, to } = link;
    if (!includes(reference)) return [];
    const { parameters } = componentOf(to);
    if (parameters.length !== reference.args.length) {
      const count = `${parameters.length} parameter${parameters.length === 1 ? '' : 's'}`;
      complain(
        scope,
        'B016',
        `${to.machine.name.text} has ${count}, not ${reference.args.length}`,
        reference.name.span,
      );
      return [];
    }
    const equations = parameters.map((parameter, i) => equation(parameter, reference.args[i], scope));
    return to.inclusions[0] === link ? equations : [];
  });
}
