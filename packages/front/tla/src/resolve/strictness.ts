import type { Local, Operator, Term } from './terms.js';

type Needed = ReadonlySet<Local | Operator>;

/** Only the first operand is sure to be evaluated, or to be evaluated in full. */
const FIRST_ONLY = new Set(['and', 'or', '=>', '\\in', '\\notin', '\\subseteq', '\\', 'Assert']);
/** None is, or not in this state. */
const LAZY = new Set([
  "'",
  'UNCHANGED',
  '\\cdot',
  'stepOrStutter',
  'changingStep',
  'DOMAIN',
  'IsFiniteSet',
  'Print',
  'PrintT',
  'TLCSet',
  'TLCGet',
]);

const known = new WeakMap<Term, Needed>();

/** The parameters and the operators without any that evaluating the term is sure to evaluate. */
export function surelyNeeded(term: Term): Needed {
  if (!known.has(term)) {
    known.set(term, new Set());
    known.set(term, new Set(needs(term)));
  }
  return known.get(term)!;
}

const ofAll = (terms: readonly Term[]): (Local | Operator)[] =>
  terms.flatMap((term) => [...surelyNeeded(term)]);

function needs(term: Term): (Local | Operator)[] {
  switch (term.kind) {
    case 'local':
      return [term.local];
    case 'call': {
      const { operator, args } = term;
      if (operator.isFunction) return [];
      const inside = surelyNeeded(operator.body!);
      const evaluated = args.filter((_, i) => operator.isRecursive || inside.has(operator.parameters[i]));
      return operator.frame && !operator.isRecursive
        ? [operator, ...inside, ...ofAll(evaluated)]
        : ofAll(evaluated);
    }
    case 'primitive': {
      const { name, args } = term;
      if (name !== 'if') return LAZY.has(name) ? [] : ofAll(FIRST_ONLY.has(name) ? args.slice(0, 1) : args);
      return [...ofAll([args[0]]), ...ofAll([args[1]]).filter((one) => surelyNeeded(args[2]).has(one))];
    }
    case 'record':
    case 'recordSet':
      return ofAll(term.args);
    case 'binder':
      return ofAll(term.bounds.slice(0, 1).flatMap(({ set }) => set ?? []));
    case 'except':
      return ofAll([term.base]);
    case 'let':
      return ofAll([term.body]);
    default:
      return [];
  }
}
