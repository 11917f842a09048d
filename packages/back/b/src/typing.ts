// Which names a reader of the B text can type from their use. The rest are given their type explicitly.
import {
  OPERATORS,
  conjuncts,
  freeNames,
  isOperator,
  partsOf,
  type Declaration,
  type Expr,
  type Scheme,
  type Substitution,
} from '@viab/ir';

function variablesOf(scheme: Scheme): string[] {
  if (scheme.kind === 'pair') return [...variablesOf(scheme.left), ...variablesOf(scheme.right)];
  return scheme.kind === 'set'
    ? variablesOf(scheme.element)
    : scheme.kind === 'variable'
      ? [scheme.name]
      : [];
}

/** Whether the types of the names in a formula fix its own, which is not so for `{}` or `dom([])`. */
export function showsType(e: Expr): boolean {
  switch (e.kind) {
    case 'set':
    case 'sequence':
      return e.args.some(showsType);
    case 'record':
    case 'struct':
      return e.args.every(showsType);
    case 'field':
      return showsType(e.record);
    case 'if':
      return showsType(e.then) || showsType(e.else);
    case 'let':
    case 'binder':
      return showsType(e.body);
    case 'call':
    case 'external':
      return false;
    case 'operator': {
      const { parameters, result } = OPERATORS[e.operator];
      const open = variablesOf(result);
      if (open.length === 0) return true;
      const fixed = parameters.flatMap((parameter, i) =>
        showsType(e.args[i]) ? variablesOf(parameter) : [],
      );
      return open.every((variable) => fixed.includes(variable));
    }
    default:
      return true;
  }
}

/** That `target` has a type that follows from the type of `source`. */
interface Hint {
  readonly target: Expr | Declaration;
  readonly source?: Expr;
}

function hintsOf(e: Expr): Hint[] {
  if (isOperator(e, 'less', 'lessEqual', 'greater', 'greaterEqual'))
    return e.args.map((target) => ({ target }));
  if (!isOperator(e, 'member', 'notMember', 'subset', 'properSubset', 'equal', 'notEqual')) return [];
  const [left, right] = e.args;
  return [
    { target: left, source: right },
    { target: right, source: left },
  ];
}

function namesIn(pattern: Expr | Declaration): string[] {
  if (!('kind' in pattern) || pattern.kind === 'name') return [pattern.name];
  return isOperator(pattern, 'pair') ? pattern.args.flatMap(namesIn) : [];
}

function leftUntyped(variables: readonly Declaration[], hints: readonly Hint[]): Declaration[] {
  const pending = new Set(variables.map(({ name }) => name));
  const isKnown = (e: Expr): boolean => ![...freeNames(e)].some((name) => pending.has(name)) && showsType(e);
  for (let before = 0; pending.size !== before;) {
    before = pending.size;
    for (const { target, source } of hints) {
      const names = namesIn(target).filter((name) => pending.has(name));
      if (names.length > 0 && (!source || isKnown(source))) for (const name of names) pending.delete(name);
    }
  }
  return variables.filter(({ name }) => pending.has(name));
}

/** The variables that no conjunct of these predicates types. */
export function untypedBy(variables: readonly Declaration[], predicates: readonly Expr[]): Declaration[] {
  return leftUntyped(variables, predicates.flatMap(conjuncts).flatMap(hintsOf));
}

/** The locals or results that no assignment types. */
export function untypedIn(variables: readonly Declaration[], body: Substitution): Declaration[] {
  const assignments = (s: Substitution): Hint[] => {
    if (s.kind === 'assign') return [{ target: s.target, source: s.value }];
    // The type of an inner name may itself rest on one of these, so what mentions it is no evidence.
    const inner = s.kind === 'any' || s.kind === 'var' ? s.variables.map(({ name }) => name) : [];
    const isOuter = ({ target, source }: Hint): boolean =>
      !inner.some((name) => namesIn(target).includes(name) || freeNames(source!).has(name));
    return partsOf(s).flatMap(assignments).filter(isOuter);
  };
  return leftUntyped(variables, assignments(body));
}
