// A substitution becomes a straight run of frames. The last assignment to a state variable is `x' = e`; an earlier
// one only names a value. Where branches assign something that is read later, they become a set of outcomes, so
// that what follows them is written once.
import {
  partsOf,
  someValue,
  type Declaration,
  type Expr,
  type Substitution,
  type SubstitutionOf,
} from '@viab/ir';
import type { Scope } from '../formulas/context.js';
import {
  bundle,
  collect,
  eachOf,
  either,
  exists,
  named,
  test,
  unbundle,
  union,
  type Bound,
  type Frame,
} from '../formulas/frames.js';
import { assertion } from '../formulas/operators.js';
import { hintOf, solve } from '../formulas/search.js';
import { elementOf, holds, join, setOf } from '../formulas/shapes.js';
import { asSet, flexible, joined, term, type Term } from '../formulas/terms.js';
import { library } from '../module/library.js';
import { freeIdentifiers } from '../syntax/inspect.js';
import * as tla from '../syntax/tree.js';
import type { Identifier, Tla } from '../syntax/tree.js';
import { assign, give, guards, settle, type Phase } from './steps.js';

export interface Place {
  /** Absent inside a set of outcomes, where no variable is primed. */
  readonly phase?: Phase;
  /** The state variables that nothing after the substitution assigns. It primes those of them that it may assign. */
  readonly final: ReadonlySet<string>;
  /** The other names whose value after the substitution may be needed. */
  readonly live: ReadonlySet<string>;
}

/** Names that have no value yet get any, for the paths on which nothing reads them. */
export function unassigned(variables: readonly Declaration[], scope: Scope): Scope {
  const values = variables.map(({ type }) => scope.term(someValue(type, scope.context.model)!));
  return scope.bind(namesOf(variables), values);
}

const namesOf = (variables: readonly Declaration[]): string[] => variables.map(({ name }) => name);

/** The names that the substitution may assign, in order of first assignment. */
function targetsOf(s: Substitution, scope: Scope): Declaration[] {
  const { writes } = scope.analysis.effects(s);
  const inner = s.kind === 'assign' ? [s.target] : partsOf(s).flatMap((part) => targetsOf(part, scope));
  return [
    ...new Map(inner.filter(({ name }) => writes.has(name)).map((target) => [target.name, target])).values(),
  ];
}

/** The outer scope, with what the substitution has assigned in the inner one. */
function after(s: Substitution, inner: Scope, outer: Scope): Scope {
  const names = [...outer.analysis.effects(s).writes];
  return outer.bind(
    names,
    names.map((name) => inner.local(name)),
  );
}

const then = (frames: readonly Frame[], rest: Bound<Scope>): Bound<Scope> => ({
  frames: [...frames, ...rest.frames],
  value: rest.value,
});

export function run(s: Substitution, scope: Scope, place: Place): Bound<Scope> {
  switch (s.kind) {
    case 'skip':
      return { frames: [], value: scope };
    case 'assign': {
      const value = scope.term(s.value);
      if (place.final.has(s.target.name)) return assign(s.target, value, place.phase!, scope);
      const bound = named(hintOf(s.target), value, scope.analysis.isTotal(s.value));
      return { frames: bound.frames, value: scope.bind([s.target.name], [bound.value]) };
    }
    case 'parallel': {
      const parts = s.parts.map((part) => run(part, scope, place));
      const value = parts.reduce((merged, part, i) => after(s.parts[i], part.value, merged), scope);
      return { frames: parts.flatMap(({ frames }) => frames), value };
    }
    case 'sequential':
      return sequence(s.parts, scope, place);
    case 'select':
      return choose([], s.guard, s.body, scope, place);
    case 'any':
      return closed(
        s,
        pick(s, scope, place) ?? choose(s.variables, s.where, s.body, scope, place),
        scope,
        place,
      );
    case 'var':
      return closed(
        s,
        run(s.body, unassigned(s.variables, scope), without(s.variables, place)),
        scope,
        place,
      );
    case 'assert': {
      const condition = scope.predicate(s.condition);
      const message = s.role === 'assertion' ? 'Assertion violated' : 'Precondition violated';
      // An assertion can be turned off when the module is checked, so only a precondition is a fact.
      const inner = s.role === 'assertion' ? scope : scope.assume(condition);
      return then(
        [test(assertion(condition, message, s.condition.span, s.message))],
        run(s.body, inner, place),
      );
    }
    case 'if': {
      const condition = scope.predicate(s.condition);
      const scopes = [scope.assume(condition), scope.assume(tla.not(condition))];
      return branch(s, scopes, scope, place, {
        actions: ([yes, no]) =>
          tla.isText(no, 'TRUE') ? tla.implies(condition, yes) : tla.conditional(condition, yes, no),
        sets: ([yes, no]) => either(condition, yes, no),
      });
    }
    case 'choice': {
      const scopes = s.parts.map(() => scope);
      return branch(s, scopes, scope, place, { actions: (actions) => tla.or(actions, true), sets: union });
    }
    case 'while':
      return loop(s, scope, place);
  }
}

function without(variables: readonly Declaration[], place: Place): Place {
  return { ...place, live: new Set([...place.live].filter((name) => !namesOf(variables).includes(name))) };
}

function sequence(parts: readonly Substitution[], scope: Scope, last: Place): Bound<Scope> {
  const places = [last];
  for (const part of parts.slice(1).toReversed()) {
    const { reads, writes, alwaysWrites } = scope.analysis.effects(part);
    const { final, live } = places[0];
    places.unshift({
      phase: last.phase,
      final: new Set([...final].filter((name) => !writes.has(name))),
      live: new Set([...[...live, ...final].filter((name) => !alwaysWrites.has(name)), ...reads]),
    });
  }
  return parts.reduce<Bound<Scope>>((done, part, i) => then(done.frames, run(part, done.value, places[i])), {
    frames: [],
    value: scope,
  });
}

function choose(
  variables: readonly Declaration[],
  where: Expr,
  body: Substitution,
  scope: Scope,
  place: Place,
): Bound<Scope> {
  const { frames, value } = solve(variables, where, scope);
  return then(place.phase ? guards(frames, scope) : frames, run(body, value, without(variables, place)));
}

/** `x :: S` is `x' \in S`. */
function pick(
  { variables, where, body }: SubstitutionOf<'any'>,
  scope: Scope,
  place: Place,
): Bound<Scope> | undefined {
  const isDirect =
    body.kind === 'assign' && body.value.kind === 'name' && body.value.name === variables[0].name;
  if (!isDirect || !place.final.has(body.target.name)) return undefined;
  const [step, ...more] = scope.analysis.plan(variables, where).steps;
  if (variables.length > 1 || more.length > 0 || step.kind !== 'each') return undefined;
  const values = scope.term(step.set);
  return give(body.target, place.phase!, scope, elementOf(values.shape), (target, shape) =>
    tla.infix(target, '\\in', asSet(values, shape)),
  );
}

/** Whether the substitution is a conjunct of the action by itself: what follows reads its effect off the primes. */
function standsAlone(s: Substitution, scope: Scope, { phase, final, live }: Place): boolean {
  return (
    phase !== undefined &&
    [...scope.analysis.effects(s).writes].every((name) => final.has(name) || !live.has(name))
  );
}

/** Ends the scope of the names that the substitution declares. */
function closed(s: Substitution, { frames, value }: Bound<Scope>, outer: Scope, place: Place): Bound<Scope> {
  if (!standsAlone(s, outer, place)) return { frames, value: after(s, value, outer) };
  const primed = [...outer.analysis.effects(s).writes].filter((name) => place.final.has(name));
  const values = primed.map((name) => value.local(name));
  return { frames: [test(exists(frames, tla.TRUE, true))], value: outer.bind(primed, values) };
}

const neededAfter = (s: Substitution, scope: Scope, { final, live }: Place): Declaration[] =>
  targetsOf(s, scope).filter(({ name }) => final.has(name) || live.has(name));

/** The set of the values that these names can have after the substitution. */
function outcomes(frames: Bound<Scope>, names: readonly Declaration[], fields?: readonly string[]): Term {
  const values = names.map((name) => frames.value.lookUp(name));
  return collect(frames.frames, bundle(values, fields));
}

const inSet = (names: Iterable<string>): Place => ({ final: new Set(), live: new Set(names) });

/** Goes on with these values of the names, and primes those that are final. */
function resume(
  names: readonly Declaration[],
  values: Bound<Term[]>,
  scope: Scope,
  place: Place,
): Bound<Scope> {
  const final = names.filter(({ name }) => place.final.has(name));
  return then(values.frames, settle(final, place.phase ?? 'next', scope.bind(namesOf(names), values.value)));
}

interface Combination {
  actions(branches: Tla[]): Tla;
  sets(branches: Tla[]): Tla;
}

function branch(
  s: Substitution,
  scopes: readonly Scope[],
  outer: Scope,
  place: Place,
  combine: Combination,
): Bound<Scope> {
  const needed = neededAfter(s, outer, place);
  const parts = partsOf(s);
  if (parts.length === 0) return { frames: [test(tla.FALSE)], value: outer };
  if (!standsAlone(s, outer, place)) {
    const sets = parts.map((part, i) => outcomes(run(part, scopes[i], inSet(namesOf(needed))), needed));
    const all = flexible(joined(sets), (wider) => combine.sets(sets.map((set) => set.as(wider))));
    return resume(needed, eachOf(needed.map(hintOf), all), outer, place);
  }
  const actions = parts.map((part, i) => {
    const { writes } = outer.analysis.effects(part);
    const { frames, value } = run(part, scopes[i], place);
    const untouched = needed.filter(({ name }) => !writes.has(name));
    return exists([...frames, ...settle(untouched, place.phase!, value).frames], tla.TRUE, true);
  });
  return { frames: [test(combine.actions(actions))], value: settle(needed, place.phase!, outer).value };
}

/** The formula as a definition of its own, and that as an operator of one argument. */
function lifted(hint: string, argument: Identifier, body: Tla, { context }: Scope): Tla {
  const captured = [...freeIdentifiers(body)].filter((name) => name !== argument && !context.isGlobal(name));
  const parameters = [argument, ...captured];
  const identifier = context.define({ hint }, () => ({ parameters, body }));
  if (captured.length === 0) return tla.ref(identifier);
  return tla.lambda([argument], tla.ref(identifier, ...parameters.map((parameter) => tla.ref(parameter))));
}

function loop(s: SubstitutionOf<'while'>, outer: Scope, place: Place): Bound<Scope> {
  const { reads } = outer.analysis.effects(s);
  const carried = neededAfter(s, outer, { ...place, live: new Set([...place.live, ...reads]) });
  const fields = carried.map((variable) => outer.context.field(hintOf(variable)));
  const distinct = new Set(fields).size === fields.length ? fields : undefined;
  const first = carried.map((variable) => outer.lookUp(variable));
  const start = bundle(first, distinct);
  const state = { hint: carried.length === 1 ? hintOf(carried[0]) : 'state' };
  const check = (condition: Tla, what: string, at: Expr): Tla =>
    tla.isText(condition, 'TRUE') ? condition : assertion(condition, `Loop ${what}`, at.span);

  for (let shape = start.shape; ;) {
    const scope = outer.bind(namesOf(carried), unbundle(term(tla.ref(state), shape), carried.length));
    const condition = scope.predicate(s.condition);
    const pass = run(s.body, scope.assume(condition), inSet(namesOf(carried)));
    const [before, later] = [scope, pass.value].map((at) => s.variant && at.formula(s.variant));
    const frames =
      before && later
        ? [
            test(check(tla.infix(before, '>=', tla.integer(0)), 'variant negative', s.variant!)),
            ...pass.frames,
            test(check(tla.infix(later, '<', before), 'variant does not fall', s.variant!)),
          ]
        : pass.frames;
    const step = outcomes({ frames, value: pass.value }, carried, distinct);
    if (holds(shape, elementOf(step.shape))) {
      const continues = tla.and([
        check(scope.predicate(s.invariant), 'invariant violated', s.invariant),
        condition,
      ]);
      const functions = [
        lifted('LoopTest', state, continues, outer),
        lifted('LoopBody', state, step.as(setOf(shape)), outer),
      ];
      const ends = eachOf([state.hint], term(library('While', ...functions, start.as(shape)), setOf(shape)));
      return resume(carried, { ...ends, value: unbundle(ends.value[0], carried.length) }, outer, place);
    }
    shape = join(shape, elementOf(step.shape));
  }
}
