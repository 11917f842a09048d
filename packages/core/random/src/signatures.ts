// Reads the operator table backwards: which operators give a type, and where each is defined.
import {
  BOOLEAN,
  INTEGER,
  OPERATORS,
  STRING,
  build,
  pairType,
  sameType,
  setType,
  elementType,
  type Declaration,
  type Expr,
  type OperatorName,
  type Scheme,
  type Type,
} from '@viab/ir';

function unify(scheme: Scheme, type: Type, bound: Map<string, Type>): boolean {
  if (scheme.kind === 'variable')
    return sameType(bound.get(scheme.name) ?? (bound.set(scheme.name, type), type), type);
  if (scheme.kind === 'set') return type.kind === 'set' && unify(scheme.element, type.element, bound);
  if (scheme.kind === 'pair')
    return (
      type.kind === 'pair' && unify(scheme.left, type.left, bound) && unify(scheme.right, type.right, bound)
    );
  return scheme.kind === type.kind;
}

export const operatorsGiving = (type: Type): OperatorName[] =>
  (Object.keys(OPERATORS) as OperatorName[]).filter((name) => unify(OPERATORS[name].result, type, new Map()));

/** Types of operands on which the operator gives the type; `any` settles those that it leaves open. */
export function operandTypes(name: OperatorName, result: Type | undefined, any: () => Type): Type[] {
  const bound = new Map<string, Type>();
  if (result) unify(OPERATORS[name].result, result, bound);
  const typeOf = (scheme: Scheme): Type => {
    if (scheme.kind === 'variable')
      return bound.get(scheme.name) ?? bound.set(scheme.name, any()).get(scheme.name)!;
    if (scheme.kind === 'set') return setType(typeOf(scheme.element));
    if (scheme.kind === 'pair') return pairType(typeOf(scheme.left), typeOf(scheme.right));
    return { integer: INTEGER, boolean: BOOLEAN, string: STRING }[scheme.kind];
  };
  return OPERATORS[name].parameters.map(typeOf);
}

const op = (name: OperatorName, ...args: Expr[]): Expr => build.op(name, args);
const [ZERO, ONE] = [build.integer(0), build.integer(1)];
const nonEmpty = (set: Expr): Expr => op('notEqual', set, build.set(elementType(set.type), []));
const isSequence = (s: Expr): Expr => op('equal', op('domain', s), op('interval', ONE, op('card', s)));

/** A predicate that is true only where the operator is defined on these operands, if it is partial. */
export function definedness(
  name: OperatorName,
  [a, b]: readonly Expr[],
  declare: (type: Type) => Declaration,
): Expr | undefined {
  // prettier-ignore
  switch (name) {
    case 'asserted': return a;
    case 'divide': return op('notEqual', b, ZERO);
    case 'modulo': return op('and', op('greaterEqual', a, ZERO), op('greater', b, ZERO));
    case 'power': return op('member', b, op('interval', ZERO, build.integer(4)));
    case 'iterate': return op('greater', b, ZERO);
    case 'min': case 'max': case 'choose': case 'intersectionOf': return nonEmpty(a);
    case 'apply': return op('equal', op('card', op('image', a, build.set(b.type, [b]))), ONE);
    case 'size': case 'append': case 'reverse': return isSequence(a);
    case 'prepend': return isSequence(b);
    case 'concatenate': return op('and', isSequence(a), isSequence(b));
    case 'first': case 'last': case 'front': case 'tail': return op('and', isSequence(a), nonEmpty(a));
    case 'take': case 'drop': return op('and', isSequence(a), op('member', b, op('interval', ZERO, op('size', a))));
    case 'flatten': {
      const part = declare(elementType(op('range', a).type));
      const parts = build.forall([part], build.member(build.name(part), op('range', a)), isSequence(build.name(part)));
      return op('and', isSequence(a), parts);
    }
    default: return undefined;
  }
}
