import {
  BOOLEAN,
  INTEGER,
  STRING,
  build,
  elementType,
  refuse,
  type Expr,
  type Span,
  type Type,
} from '@viab/ir';
import type { Formula } from '../parse/ast.js';
import { checkArity, expectType, type Scope } from '../resolve/scope.js';
import { ground, known, pairOf, relationOf, sequenceOf, setOf, unknown } from '../types/inference.js';
import { reflexiveClosure } from './closure.js';
import { expression, predicate, tuple } from './formulas.js';
import { expressionOf, lowerAll, predicateOf, type Frame, type Typed } from './frame.js';
import { applyOperator, operation, operatorsBySpelling, overloaded } from './operators.js';

type Constant = (span: Span) => Typed;
type BuiltInFunction = (args: readonly Formula[], scope: Scope, span: Span) => Typed;

const whole =
  (type: Type): Constant =>
  (span) =>
    expressionOf(setOf(type), span, () => build.carrier(type, span));
const integers =
  (lower: (frame: Frame, span: Span) => Expr): Constant =>
  (span) =>
    expressionOf(setOf(INTEGER), span, (frame) => lower(frame, span));
const upToMaxInt = (from: (frame: Frame, span: Span) => Expr): Constant =>
  integers((frame, span) => build.op('interval', [from(frame, span), frame.limits.use('max', span)], span));

/** The function that maps each value `x` of a type to `body(x)`. */
export function everywhere(type: Type, frame: Frame, span: Span, body: (x: Expr) => Expr): Expr {
  const [, x] = frame.fresh('x', type, span);
  return build.lambda([x], build.member(build.name(x), build.carrier(type, span)), body(build.name(x)), span);
}

const step =
  (operator: 'add' | 'subtract'): Constant =>
  (span) =>
    expressionOf(relationOf(INTEGER, INTEGER), span, (frame) =>
      everywhere(INTEGER, frame, span, (x) => build.op(operator, [x, build.integer(1, span)], span)),
    );

const projector =
  (side: 'left' | 'right'): Constant =>
  (span) => {
    const sides = { left: unknown(), right: unknown() };
    const pair = pairOf(sides.left, sides.right);
    return expressionOf(relationOf(pair, sides[side]), span, (frame) =>
      everywhere(ground(pair), frame, span, (x) => build.op(side, [x], span)),
    );
  };

export const BUILT_IN_CONSTANTS = new Map<string, Constant>([
  ['TRUE', (span) => expressionOf(BOOLEAN, span, () => build.boolean(true, span))],
  ['FALSE', (span) => expressionOf(BOOLEAN, span, () => build.boolean(false, span))],
  ['btrue', (span) => predicateOf(span, () => build.boolean(true, span))],
  ['bfalse', (span) => predicateOf(span, () => build.boolean(false, span))],
  ['BOOL', whole(BOOLEAN)],
  ['STRING', whole(STRING)],
  ['INTEGER', whole(INTEGER)],
  ['NATURAL', integers((_, span) => build.op('naturals', [], span))],
  ['NATURAL1', integers((_, span) => build.op('positives', [], span))],
  ['INT', upToMaxInt((frame, span) => frame.limits.use('min', span))],
  ['NAT', upToMaxInt((_, span) => build.integer(0, span))],
  ['NAT1', upToMaxInt((_, span) => build.integer(1, span))],
  ['MININT', (span) => expressionOf(INTEGER, span, (frame) => frame.limits.use('min', span))],
  ['MAXINT', (span) => expressionOf(INTEGER, span, (frame) => frame.limits.use('max', span))],
  ['succ', step('add')],
  ['pred', step('subtract')],
  ['prj1', projector('left')],
  ['prj2', projector('right')],
]);

const taking = (count: number, name: string, body: BuiltInFunction): [string, BuiltInFunction] => [
  name,
  (args, scope, span) => (checkArity(`\`${name}\``, count, args.length, span), body(args, scope, span)),
];

const byOne =
  (operator: 'add' | 'subtract'): BuiltInFunction =>
  (args, scope, span) =>
    operation(operator, [...args, { kind: 'integer', value: 1n, span }], scope, span);

/** `prj1(p)` is a component, and `prj1(S, T)` a function on `S * T`. */
const projection =
  (side: 'left' | 'right'): BuiltInFunction =>
  (args, scope, span) => {
    if (args.length !== 2) return applyOperator(side, [tuple(args, scope, span)], scope, span);
    const domain = operation('product', args, scope, span);
    const projected = projector(side)(span);
    const { type } = applyOperator('restrictDomain', [domain, projected], scope, span);
    return expressionOf(type, span, (frame) => {
      const set = domain.lower(frame);
      const [, x] = frame.fresh('x', elementType(set.type), span);
      return build.lambda([x], build.member(build.name(x), set), build.op(side, [build.name(x)], span), span);
    });
  };

const closure: BuiltInFunction = (args, scope, span) => {
  const steps = operation('transitiveClosure', args, scope, span);
  return expressionOf(steps.type, span, (frame) => reflexiveClosure(steps.lower(frame), span));
};

/** `rev` and `conc` also work on strings, where the representation has no operator for them. */
const onStringsToo =
  (operator: 'reverse' | 'flatten', external: string): BuiltInFunction =>
  ([argument], scope, span) => {
    const operand = expression(argument, scope);
    const type = unknown();
    const expected = operator === 'reverse' ? type : sequenceOf(type);
    expectType(scope, operand, expected);
    const force = (): void => expectType(scope, { type, span }, sequenceOf(unknown()));
    scope.project.agenda.add({
      force,
      attempt() {
        const { kind } = known(type);
        if (kind !== 'unknown' && kind !== 'string') force();
        return kind !== 'unknown';
      },
    });
    return expressionOf(type, span, (frame) => {
      const value = operand.lower(frame);
      if (known(type).kind !== 'string') return build.op(operator, [value], span);
      if (value.kind === 'string') return build.string([...value.value].reverse().join(''), span);
      if (value.kind !== 'sequence')
        return { kind: 'external', name: external, args: [value], type: STRING, span };
      return value.args.reduce(
        (left, right) => build.op('stringConcatenate', [left, right], span),
        build.string('', span),
      );
    });
  };

const finite: BuiltInFunction = ([argument], scope, span) => {
  const set = expression(argument, scope);
  return applyOperator('member', [set, applyOperator('finiteSubsets', [set], scope, span)], scope, span);
};

const partition: BuiltInFunction = (args, scope, span) => {
  const item = unknown();
  const sets = args.map((argument) => expression(argument, scope, setOf(item)));
  return predicateOf(span, (frame) => {
    const [all, ...parts] = lowerAll(sets, frame);
    const empty = build.set(ground(item), [], span);
    const union = parts.reduce((left, right) => build.op('union', [left, right], span), empty);
    const disjoint = parts.flatMap((part, i) =>
      parts
        .slice(0, i)
        .map((other) => build.equal(build.op('intersection', [other, part], span), empty, span)),
    );
    return build.and([build.equal(all, union, span), ...disjoint], span);
  });
};

let functions: Map<string, BuiltInFunction> | undefined;

export function builtInFunction(name: string): BuiltInFunction | undefined {
  functions ??= new Map([
    ...[...operatorsBySpelling('call')].map(([spelling, names]) =>
      taking(spelling === 'iterate' ? 2 : 1, spelling, (args, scope, span) =>
        overloaded(names, args, scope, span),
      ),
    ),
    taking(1, 'bool', ([argument], scope, span) => ({
      ...predicate(argument, scope),
      type: BOOLEAN,
      sort: 'expression',
      span,
    })),
    taking(1, 'succ', byOne('add')),
    taking(1, 'pred', byOne('subtract')),
    taking(1, 'closure', closure),
    taking(1, 'rev', onStringsToo('reverse', 'STRING_REV')),
    taking(1, 'conc', onStringsToo('flatten', 'STRING_CONC')),
    taking(1, '@finite', finite),
    ['@partition', partition],
    ['prj1', projection('left')],
    ['prj2', projection('right')],
  ]);
  return functions.get(name);
}

/** For a name that nothing declares. */
export function refuseIfReal(name: string, span: Span): void {
  if (/^(REAL|FLOAT|real|floor|ceiling)$/.test(name))
    refuse('B006', `real numbers are not supported (\`${name}\`)`, span);
}
