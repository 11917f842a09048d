// Small constructors that work out each node's type, and throw on an ill-typed one.
import type { Binder, Declaration, Expr } from './expressions.js';
import type { Definition, FreeType, Model, Operation } from './model.js';
import { resultType, type OperatorName } from './operators.js';
import { NOWHERE, joinSpans, type Span } from './source.js';
import type { Substitution } from './substitutions.js';
import {
  BOOLEAN,
  INTEGER,
  STRING,
  byName,
  elementType,
  expectType,
  freeType,
  givenType,
  recordType,
  relationType,
  sequenceType,
  setType,
  showType,
  type Type,
} from './types.js';

function around(nodes: readonly { readonly span: Span }[]): Span {
  return nodes.length === 0 ? NOWHERE : joinSpans(nodes[0].span, nodes[nodes.length - 1].span);
}

export const declare = (name: string, type: Type, span = NOWHERE): Declaration => ({ name, type, span });

export const integer = (value: bigint | number, span = NOWHERE): Expr => ({
  kind: 'integer',
  value: BigInt(value),
  type: INTEGER,
  span,
});
export const boolean = (value: boolean, span = NOWHERE): Expr => ({
  kind: 'boolean',
  value,
  type: BOOLEAN,
  span,
});
export const string = (value: string, span = NOWHERE): Expr => ({
  kind: 'string',
  value,
  type: STRING,
  span,
});
export const element = (set: string, index: number, span = NOWHERE): Expr => ({
  kind: 'element',
  index,
  type: givenType(set),
  span,
});
export const carrier = (of: Type, span = NOWHERE): Expr => ({ kind: 'carrier', type: setType(of), span });
export const name = (of: Declaration, span = of.span): Expr => ({
  kind: 'name',
  name: of.name,
  type: of.type,
  span,
});
export const next = (of: Declaration, span = of.span): Expr => ({
  kind: 'next',
  name: of.name,
  type: of.type,
  span,
});

export const TRUE = boolean(true);
export const FALSE = boolean(false);

export function op(operator: OperatorName, args: readonly Expr[], span = around(args)): Expr {
  const type = resultType(
    operator,
    args.map((arg) => arg.type),
  );
  if (!type)
    throw new Error(`${operator} does not apply to ${args.map((arg) => showType(arg.type)).join(', ')}`);
  return { kind: 'operator', operator, args, type, span };
}

function junction(operator: 'and' | 'or', operands: readonly Expr[], span?: Span): Expr {
  const neutral = operator === 'and';
  const args = operands
    .flatMap((e) => (e.kind === 'operator' && e.operator === operator ? e.args : [e]))
    .filter((e) => !(e.kind === 'boolean' && e.value === neutral));
  return args.length === 0 ? boolean(neutral, span) : args.length === 1 ? args[0] : op(operator, args, span);
}

/** `and` and `or` take any number of operands, and flatten them. */
export const and = (operands: readonly Expr[], span?: Span): Expr => junction('and', operands, span);
export const or = (operands: readonly Expr[], span?: Span): Expr => junction('or', operands, span);
export const not = (operand: Expr, span?: Span): Expr => op('not', [operand], span);
export const implies = (premise: Expr, conclusion: Expr, span?: Span): Expr =>
  op('implies', [premise, conclusion], span);
export const equal = (left: Expr, right: Expr, span?: Span): Expr => op('equal', [left, right], span);
export const member = (item: Expr, of: Expr, span?: Span): Expr => op('member', [item, of], span);
export const pair = (left: Expr, right: Expr, span?: Span): Expr => op('pair', [left, right], span);
export const apply = (fn: Expr, argument: Expr, span?: Span): Expr => op('apply', [fn, argument], span);

/** Pairs nested to the left, as B reads `(a, b, c)`. */
export const tuple = (items: readonly Expr[]): Expr => items.reduce((left, right) => pair(left, right));

export const tupleOf = (variables: readonly Declaration[]): Expr =>
  tuple(variables.map((variable) => name(variable)));

export const set = (of: Type, args: readonly Expr[], span = around(args)): Expr => ({
  kind: 'set',
  args,
  type: setType(of),
  span,
});
export const sequence = (of: Type, args: readonly Expr[], span = around(args)): Expr => ({
  kind: 'sequence',
  args,
  type: sequenceType(of),
  span,
});

/** `fn <+ {key |-> value}` */
export function update(fn: Expr, key: Expr, value: Expr, span?: Span): Expr {
  return op('override', [fn, set(elementType(fn.type), [pair(key, value)])], span);
}

type Fields = readonly { readonly name: string; readonly value: Expr }[];

export function record(fields: Fields, span = around(fields.map((f) => f.value))): Expr {
  const type = recordType(fields.map((f) => ({ name: f.name, type: f.value.type })));
  return { kind: 'record', args: fields.toSorted(byName).map((f) => f.value), type, span };
}

export function struct(fields: Fields, span = around(fields.map((f) => f.value))): Expr {
  const type = setType(recordType(fields.map((f) => ({ name: f.name, type: elementType(f.value.type) }))));
  return { kind: 'struct', args: fields.toSorted(byName).map((f) => f.value), type, span };
}

export function field(of: Expr, label: string, span = of.span): Expr {
  const found = expectType(of.type, 'record').fields.find((f) => f.name === label);
  if (!found) throw new Error(`${showType(of.type)} has no field ${label}`);
  return { kind: 'field', field: label, record: of, type: found.type, span };
}

export function construct(of: FreeType, variant: string, args: readonly Expr[], span = around(args)): Expr {
  return { kind: 'construct', variant, args, type: freeType(of.name), span };
}

export const isVariant = (value: Expr, variant: string, span = value.span): Expr => ({
  kind: 'isVariant',
  variant,
  value,
  type: BOOLEAN,
  span,
});

export function payload(of: FreeType, value: Expr, variant: string, span = value.span): Expr {
  const type = of.variants.find((candidate) => candidate.name === variant)?.payload;
  if (!type) throw new Error(`${of.name} has no variant ${variant} with a payload`);
  return { kind: 'payload', variant, value, type, span };
}

export function conditional(
  condition: Expr,
  then: Expr,
  otherwise: Expr,
  span = around([condition, otherwise]),
): Expr {
  return { kind: 'if', condition, then, else: otherwise, type: then.type, span };
}

export function letIn(variable: Declaration, value: Expr, body: Expr, span = around([value, body])): Expr {
  return { kind: 'let', variable, value, body, type: body.type, span };
}

export function binder(
  kind: Binder,
  variables: readonly Declaration[],
  where: Expr,
  body: Expr,
  span = around([where, body]),
): Expr {
  const type =
    kind === 'collect'
      ? setType(body.type)
      : kind === 'lambda'
        ? relationType(tupleOf(variables).type, body.type)
        : body.type;
  return { kind: 'binder', binder: kind, variables, where, body, type, span };
}

export const forall = (variables: readonly Declaration[], where: Expr, body: Expr, span?: Span): Expr =>
  binder('forall', variables, where, body, span);
export const exists = (variables: readonly Declaration[], where: Expr, span = where.span): Expr =>
  binder('exists', variables, where, TRUE, span);
export const lambda = (variables: readonly Declaration[], where: Expr, body: Expr, span?: Span): Expr =>
  binder('lambda', variables, where, body, span);
export const comprehension = (variables: readonly Declaration[], where: Expr, span = where.span): Expr =>
  binder('collect', variables, where, tupleOf(variables), span);

export function call(of: Definition, args: readonly Expr[], span = around(args)): Expr {
  return { kind: 'call', name: of.name, args, type: of.body.type, span };
}

export const skip = (span = NOWHERE): Substitution => ({ kind: 'skip', span });
export const assign = (target: Declaration, value: Expr, span = value.span): Substitution => ({
  kind: 'assign',
  target,
  value,
  span,
});

function compound(kind: 'parallel' | 'sequential', all: readonly Substitution[], span: Span): Substitution {
  const parts = all.flatMap((part) => (part.kind === kind ? part.parts : part.kind === 'skip' ? [] : [part]));
  return parts.length === 0 ? skip(span) : parts.length === 1 ? parts[0] : { kind, parts, span };
}

export const parallel = (parts: readonly Substitution[], span = around(parts)): Substitution =>
  compound('parallel', parts, span);
export const sequential = (parts: readonly Substitution[], span = around(parts)): Substitution =>
  compound('sequential', parts, span);
export const choice = (parts: readonly Substitution[], span = around(parts)): Substitution =>
  parts.length === 1 ? parts[0] : { kind: 'choice', parts, span };

export function ifThen(
  condition: Expr,
  then: Substitution,
  otherwise = skip(),
  span = condition.span,
): Substitution {
  return { kind: 'if', condition, then, else: otherwise, span };
}

export const select = (guard: Expr, body: Substitution, span = guard.span): Substitution => ({
  kind: 'select',
  guard,
  body,
  span,
});

export function any(
  variables: readonly Declaration[],
  where: Expr,
  body: Substitution,
  span = where.span,
): Substitution {
  return variables.length === 0 ? select(where, body, span) : { kind: 'any', variables, where, body, span };
}

export function locals(
  variables: readonly Declaration[],
  body: Substitution,
  span = body.span,
): Substitution {
  return variables.length === 0 ? body : { kind: 'var', variables, body, span };
}

export function assertion(condition: Expr, body: Substitution = skip(), span = condition.span): Substitution {
  return { kind: 'assert', role: 'assertion', condition, body, span };
}

export function operation(parts: Pick<Operation, 'name' | 'body'> & Partial<Operation>): Operation {
  return { span: parts.body.span, parameters: [], results: [], guard: TRUE, ...parts };
}

export function model(parts: Pick<Model, 'name'> & Partial<Model>): Model {
  return {
    span: NOWHERE,
    sets: [],
    freeTypes: [],
    definitions: [],
    constants: [],
    assumptions: [],
    variables: [],
    initialisation: skip(),
    operations: [],
    invariants: [],
    assertions: [],
    symmetries: [],
    temporal: [],
    fairness: [],
    paths: 'finite',
    integerWindow: { min: -1n, max: 3n },
    ...parts,
  };
}
