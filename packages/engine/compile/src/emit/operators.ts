import { asComprehension, isCombinatorial, isRecursiveImage } from '@viab/analysis';
import { OPERATORS, build, isOperator, setType, sidesOf, type Expr, type ExprOf, type Type } from '@viab/ir';
import { strideOf } from '../runtime/codec.js';
import { SMALL } from '../runtime/integers.js';
import { application, recursiveImage } from './application.js';
import { cardinality } from './cardinality.js';
import { literal, type Code, type Scope } from './code.js';
import { listed } from './enumerations.js';
import { defined, once, part, partsOf, word } from './expressions.js';
import { isSmallLiteral } from './predicates.js';
import type { Unit } from './unit.js';

type Operation = ExprOf<'operator'>;

/** Code for an operator that is not a predicate. */
export function operator(unit: Unit, e: Operation, scope: Scope): Code {
  const { analysis } = unit;
  if (e.operator === 'apply') return application(unit, e, scope);
  if (e.operator === 'card') return cardinality(unit, e, scope);
  if (isCombinatorial(e) || isOperator(e, 'naturals', 'positives')) return listed(unit, e, scope);
  if (isRecursiveImage(analysis, e)) return word(unit, recursiveImage(analysis, e), scope);

  const filters = e.type.kind === 'set' && !isOperator(e, 'product', 'union', 'identity');
  const described = filters && e.args.some((arg) => analysis.isHuge(arg)) && asComprehension(analysis, e);
  if (described) return word(unit, described, scope);

  const code = scalar(unit, e, scope) ?? collection(unit, e, scope);
  const reason = OPERATORS[e.operator].undefinedWhen;
  if (!reason || analysis.isTotal(e)) return code;
  const absent = e.operator === 'choose' && e.args[0].kind === 'set';
  return defined(scope, code, unit.illDefined(e.span, absent ? 'it has no value here' : reason));
}

/** A call of a runtime function that remembers its results; `text` is over `a0`, `a1`, `a2`. */
function remembered(unit: Unit, text: string, ...args: Code[]): Code {
  return `${unit.declare(args.length, `return ${text};`, true)}(${args})`;
}

/** A set with one word for each member, also if they are pairs. */
export function nodesOf(unit: Unit, set: Expr, scope: Scope): Code {
  const code = word(unit, set, scope);
  return strideOf(set.type) === 1 ? code : remembered(unit, 'sets.pairsOf(a0)', code);
}

/** The converse of `nodesOf`. */
export function fromNodes(text: string, type: Type): string {
  return strideOf(type) === 1 ? text : `sets.relationOf(${text})`;
}

function scalar(unit: Unit, e: Operation, scope: Scope): Code | undefined {
  const value = (operand: Expr): Code => word(unit, operand, scope);
  const [a, b] = e.args;
  switch (e.operator) {
    case 'add':
    case 'subtract': {
      if (!isSmallLiteral(unit, b)) return `integers.${e.operator}(${value(a)}, ${value(b)})`;
      // Written out, since the optimiser inlines only so many calls in one function.
      const step = value(b);
      return once(scope, value(a), (start) =>
        once(scope, `${start} ${e.operator === 'add' ? '+' : '-'} ${step}`, (quick) => {
          return `(${quick} < ${SMALL} && ${quick} > ${literal(-SMALL)} ? ${quick} : integers.${e.operator}(${start}, ${step}))`;
        }),
      );
    }
    case 'multiply':
    case 'divide':
    case 'modulo':
    case 'power':
    case 'bitAnd':
    case 'bitOr':
    case 'bitXor':
      return `integers.${e.operator}(${value(a)}, ${value(b)})`;
    case 'negate':
      return `integers.subtract(0, ${value(a)})`;
    case 'min':
    case 'max':
      return extreme(unit, e.operator, a, scope);
    case 'choose':
      return remembered(unit, `codec.least(a0, ${unit.object(a.type)})`, value(a));
    case 'pair':
      return `heap.pair(${value(a)}, ${value(b)})`;
    case 'left':
    case 'right': {
      const index = e.operator === 'left' ? 0 : 1;
      return a.kind === 'name' ? partsOf(unit, a, scope)[index] : part(scope, value(a), index);
    }
    case 'size':
    case 'first':
    case 'last':
      return `sequences.${e.operator}(${value(a)})`;
    case 'stringSize':
      return `[...codec.text(${value(a)})].length`;
    case 'stringConcatenate':
      return `codec.string(codec.text(${value(a)}) + codec.text(${value(b)}))`;
    default:
      return undefined;
  }
}

function extreme(unit: Unit, which: 'min' | 'max', of: Expr, scope: Scope): Code {
  const set = unit.analysis.isSymbolic(of) ? unit.analysis.resolve(of) : of;
  if (set.kind === 'set' && set.args.length > 0) {
    return set.args.map((arg) => word(unit, arg, scope)).reduce((a, b) => `integers.${which}(${a}, ${b})`);
  }
  if (isOperator(set, 'naturals', 'positives') && which === 'min')
    return set.operator === 'naturals' ? '0' : '1';
  if (!isOperator(set, 'interval')) return `sets.${which}(${word(unit, set, scope)})`;
  return once(scope, word(unit, set.args[0], scope), (low) =>
    once(
      scope,
      word(unit, set.args[1], scope),
      (high) => `(integers.less(${high}, ${low}) ? sets.min(0) : ${which === 'min' ? low : high})`,
    ),
  );
}

function collection(unit: Unit, e: Operation, scope: Scope): Code {
  const value = (operand: Expr): Code => word(unit, operand, scope);
  const nodes = (operand: Expr): Code => nodesOf(unit, operand, scope);
  const cached = (text: string, ...args: Code[]): Code => remembered(unit, text, ...args);
  const only = (set: Expr): Expr | undefined =>
    set.kind === 'set' && set.args.length === 1 ? set.args[0] : undefined;
  const [a, b] = e.args;
  const stride = strideOf(e.type);
  const item = b && only(b);

  switch (e.operator) {
    case 'union':
    case 'difference':
      if (item && stride === 1)
        return cached(`sets.${e.operator === 'union' ? 'insert' : 'remove'}(a0, a1)`, value(a), value(item));
      if (item)
        return cached(
          `sets.${e.operator}(a0, heap.pair(a1, a2), 2)`,
          value(a),
          ...partsOf(unit, item, scope),
        );
      return cached(`sets.${e.operator}(a0, a1, ${stride})`, value(a), value(b));
    case 'intersection':
      return cached(`sets.intersection(a0, a1, ${stride})`, value(a), value(b));
    case 'interval':
      return cached('sets.interval(a0, a1)', value(a), value(b));
    case 'unionOf':
    case 'intersectionOf':
      return cached(`sets.${e.operator}(a0, ${stride})`, value(a));
    case 'product':
      return cached('relations.product(a0, a1)', nodes(a), nodes(b));
    case 'identity':
      return cached('relations.identity(a0)', nodes(a));
    case 'domain':
    case 'range':
      return cached(fromNodes(`relations.${e.operator}(a0)`, e.type), value(a));
    case 'inverse':
    case 'transitiveClosure':
      return cached(`relations.${e.operator}(a0)`, value(a));
    case 'restrictDomain':
    case 'subtractDomain':
      return cached(`relations.filter(a1, 0, a0, ${e.operator === 'restrictDomain'})`, nodes(a), value(b));
    case 'restrictRange':
    case 'subtractRange':
      return cached(`relations.filter(a0, 1, a1, ${e.operator === 'restrictRange'})`, value(a), nodes(b));
    case 'image':
      return cached(
        fromNodes(`relations.${item ? 'imageOfOne' : 'image'}(a0, a1)`, e.type),
        value(a),
        item ? value(item) : nodes(b),
      );
    case 'override':
      if (item) return cached('relations.update(a0, a1, a2)', value(a), ...partsOf(unit, item, scope));
      return cached('relations.override(a0, a1)', value(a), value(b));
    case 'compose':
    case 'directProduct':
    case 'parallelProduct':
      return cached(`relations.${e.operator}(a0, a1)`, value(a), value(b));
    case 'iterate': {
      const unchanged = value(build.op('identity', [build.carrier(sidesOf(e.type).left, e.span)]));
      return once(scope, value(a), (relation) =>
        once(
          scope,
          value(b),
          (count) =>
            `(${count} === 0 ? ${unchanged} : ${cached('relations.iterate(a0, a1)', relation, count)})`,
        ),
      );
    }
    case 'toFunction':
      return cached(`relations.toFunction(a0, ${strideOf(setType(sidesOf(a.type).right))})`, value(a));
    case 'toRelation':
      return cached(`relations.toRelation(a0, ${strideOf(sidesOf(a.type).right)})`, value(a));
    case 'front':
    case 'tail':
    case 'reverse':
    case 'flatten':
      return cached(`sequences.${e.operator}(a0)`, value(a));
    case 'concatenate':
    case 'prepend':
    case 'append':
    case 'take':
    case 'drop':
      return cached(`sequences.${e.operator}(a0, a1)`, value(a), value(b));
    default:
      throw new Error(`no code for ${e.operator}`);
  }
}
