// Predicates and functions become definitions, one for each way in which their arguments are given.
import { INTEGER, build, freeNames, refuse, type Declaration, type Definition, type Expr } from '@viab/ir';
import type { Heading, Routine, Term, TermOf, Variable } from '../resolve/entities.js';
import { binding, isRelation, type Context, type Lowered, type Lowering } from './formulas.js';
import { relation, tuple } from './relations.js';

const isAtom = (value: Lowered): boolean => isRelation(value) && value.tuple?.length === 1;

/** The one B expression that carries the value. */
const carrier = (value: Lowered): Expr =>
  !isRelation(value) ? value : isAtom(value) ? value.tuple![0] : value.set;

/** A value of the same kind as the model, carried by another expression. */
function like(model: Lowered, e: Expr): Lowered {
  if (!isRelation(model)) return e;
  return isAtom(model) ? { ...tuple(e), isInt: model.isInt } : relation(model.arity, e);
}

const kindOf = (value: Lowered): string =>
  !isRelation(value) ? 'number' : !isAtom(value) ? 'set' : value.isInt ? 'int' : 'atom';

/** The values of terms that a body uses; nothing if it may read one at an instant where it is different. */
function steadyValues(
  lowering: Lowering,
  terms: readonly Term[],
  body: Term,
  context: Context,
): Lowered[] | undefined {
  if (!lowering.isTemporal(body)) return terms.map((term) => lowering.lower(term, context));
  return lowering.world.machine.scoped((declare) => {
    const probe = declare('t', INTEGER);
    const values = terms.map((term) => lowering.lower(term, { ...context, instant: build.name(probe) }));
    return values.some((value) => freeNames(carrier(value)).has(probe.name)) ? undefined : values;
  });
}

const byName =
  (lowering: Lowering, term: Term, context: Context) =>
  (instant: Expr): Lowered =>
    lowering.lower(term, { ...context, instant });

export function lowerLet(
  lowering: Lowering,
  { variable, value: term, body }: TermOf<'let'>,
  context: Context,
): Lowered {
  const [value] = steadyValues(lowering, [term], body, context) ?? [];
  if (!value) return lowering.lower(body, binding(context, variable, byName(lowering, term, context)));
  const given = carrier(value);
  if (given.type.kind === 'boolean' || ['name', 'element', 'integer'].includes(given.kind))
    return lowering.lower(
      body,
      binding(context, variable, () => value),
    );
  return lowering.world.machine.scoped((declare) => {
    const local = declare(variable.name, given.type, variable.span);
    const result = lowering.lower(
      body,
      binding(context, variable, () => like(value, build.name(local))),
    );
    return like(result, build.letIn(local, given, carrier(result)));
  });
}

interface Instance {
  readonly definition: Definition;
  readonly result: Lowered;
  readonly takesInstant: boolean;
}

export class Calls {
  private readonly instances = new Map<Routine, Map<string, Instance>>();
  private readonly active = new Set<Routine>();

  constructor(private readonly lowering: Lowering) {}

  lower({ routine, args, span }: TermOf<'call'>, context: Context): Lowered {
    const { lowering } = this;
    if (this.active.has(routine))
      refuse(
        'A030',
        `${routine.text.name.text} calls itself, and recursion is not supported`,
        span,
        'use a transitive closure',
      );
    const body = lowering.world.specification.bodyOf(routine);
    const values = steadyValues(lowering, args, body, context);
    if (!values)
      return this.inline(
        routine,
        args.map((arg) => byName(lowering, arg, context)),
        context.instant,
      );
    if (isInlined(routine))
      return this.enter(
        routine,
        values.map((value) => () => value),
        context.instant,
      );

    const known = this.instances.get(routine) ?? this.instances.set(routine, new Map()).get(routine)!;
    const key = values.map(kindOf).join();
    if (!known.has(key)) known.set(key, this.instantiate(routine, values));
    const { definition, result, takesInstant } = known.get(key)!;
    return like(
      result,
      build.call(definition, [...values.map(carrier), ...(takesInstant ? [context.instant] : [])], span),
    );
  }

  /** An argument belongs to the caller, so a call within it of the same routine is no recursion. */
  private inline(routine: Routine, args: readonly ((instant: Expr) => Lowered)[], instant: Expr): Lowered {
    const outside = args.map((arg) => (at: Expr): Lowered => {
      this.active.delete(routine);
      const value = arg(at);
      this.active.add(routine);
      return value;
    });
    return this.enter(routine, outside, instant);
  }

  private enter(routine: Routine, args: readonly ((instant: Expr) => Lowered)[], instant: Expr): Lowered {
    const bindings = new Map(parametersOf(routine).map((parameter, i) => [parameter, args[i]]));
    this.active.add(routine);
    const result = this.lowering.lower(this.lowering.world.specification.bodyOf(routine), {
      instant,
      bindings,
    });
    this.active.delete(routine);
    return result;
  }

  private instantiate(routine: Routine, values: readonly Lowered[]): Instance {
    const { machine } = this.lowering.world;
    const { name } = routine.text;
    return machine.apart((declare) => {
      const own: Declaration[] = parametersOf(routine).map(({ name, span }, i) =>
        declare(name, carrier(values[i]).type, span),
      );
      const now = declare('now', INTEGER);
      const result = this.enter(
        routine,
        own.map((parameter, i) => () => like(values[i], build.name(parameter))),
        build.name(now),
      );
      const takesInstant = freeNames(carrier(result)).has(now.name);
      const definition = machine.define(
        [routine.module.prefix + name.text],
        takesInstant ? [...own, now] : own,
        carrier(result),
        name.span,
      );
      return { definition, result, takesInstant };
    });
  }
}

const parametersOf = (routine: Routine): readonly Variable[] => (routine.heading as Heading).parameters;

/** Arithmetic reads best as operators. These use each argument once, so nothing grows. */
const INLINED = /^(plus|add|minus|sub|mul|div|rem|negate|eq|[lg]te?|zero|(non)?(pos|neg))$/;

const isInlined = ({ module, text }: Routine): boolean =>
  module.library === 'util/integer' && INLINED.test(text.name.text);
