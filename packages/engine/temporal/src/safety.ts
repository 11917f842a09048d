// Takes from the temporal properties what the search can check on its way, with no graph.
import type { SearchOptions } from '@viab/explore';
import {
  build,
  instantiate,
  isOperator,
  mapChildren,
  type Claim,
  type Expr,
  type ExprOf,
  type Formula,
  type Model,
  type TemporalProperty,
} from '@viab/ir';
import { ExprNumbers } from './keys.js';

type Watch = NonNullable<SearchOptions['watch']>;
type Place = keyof Watch;

interface Split {
  readonly watched: readonly { readonly place: Place; readonly predicate: Expr }[];
  readonly rest?: Formula;
}

/** The formula as a predicate, if it is one of a state or, with `ofSteps`, of a step. */
function predicateOf(formula: Formula, ofSteps: boolean): Expr | undefined {
  const combine = (operands: readonly Formula[], join: (predicates: Expr[]) => Expr): Expr | undefined => {
    const predicates = operands.map((operand) => predicateOf(operand, ofSteps));
    return predicates.every((predicate) => predicate !== undefined) ? join(predicates) : undefined;
  };
  switch (formula.kind) {
    case 'state':
      return formula.predicate;
    case 'step':
      return ofSteps && !formula.action.operations ? (formula.action.relation ?? build.TRUE) : undefined;
    case 'and':
    case 'or':
      return combine(formula.operands, (predicates) => build[formula.kind](predicates, formula.span));
    case 'not':
      return combine([formula.operand], (predicates) => build.op('not', predicates, formula.span));
    case 'implies':
    case 'equivalent': {
      const { kind, left, right, span } = formula;
      return combine([left, right], (predicates) => build.op(kind, predicates, span));
    }
    case 'forall':
    case 'exists':
      return combine([formula.operand], ([body]) =>
        build.binder(formula.kind, formula.over.variables, formula.over.where, body, formula.span),
      );
    default:
      return undefined;
  }
}

class Splitter {
  private readonly numbers = new ExprNumbers();

  constructor(private readonly model: Model) {}

  /** `place` is `state` under an `always`. */
  split(formula: Formula, place: 'initial' | 'state'): Split {
    const predicate = predicateOf(formula, false);
    if (predicate) return { watched: [{ place, predicate }] };
    switch (formula.kind) {
      case 'and': {
        const parts = formula.operands.map((operand) => this.split(operand, place));
        const operands = parts.flatMap(({ rest }) => rest ?? []);
        return {
          watched: parts.flatMap(({ watched }) => watched),
          rest: operands.length > 0 ? { ...formula, operands } : undefined,
        };
      }
      case 'always': {
        const { watched, rest } = this.split(formula.operand, 'state');
        return { watched, rest: rest && { ...formula, operand: rest } };
      }
      case 'forall': {
        const { watched, rest } = this.split(formula.operand, place);
        const { variables, where } = formula.over;
        return {
          watched: watched.map((part) => ({
            ...part,
            predicate: build.forall(variables, where, part.predicate, part.predicate.span),
          })),
          rest: rest && { ...formula, operand: rest },
        };
      }
      default: {
        // Only where every state has a step does a property of all steps say all that there is to say.
        const relation = place === 'state' && this.model.paths === 'stuttering' && predicateOf(formula, true);
        return relation && this.allowsRepeats(relation)
          ? { watched: [{ place: 'step', predicate: relation }] }
          : { watched: [], rest: formula };
      }
    }
  }

  /** Whether a relation plainly holds from any state to itself, as `[A]_v` does. */
  private allowsRepeats(e: Expr, depth = 0): boolean {
    const allows = (operand: Expr): boolean => this.allowsRepeats(operand, depth + 1);
    if (depth > 50) return false;
    if (isOperator(e, 'or')) return e.args.toReversed().some(allows);
    if (isOperator(e, 'and')) return e.args.every(allows);
    if (isOperator(e, 'implies')) return allows(e.args[1]) || allows(build.not(e.args[0]));
    if (isOperator(e, 'not') && isOperator(e.args[0], 'notEqual'))
      return allows(build.op('equal', e.args[0].args));
    if (isOperator(e, 'equal', 'equivalent'))
      return this.numbers.of(this.unprimed(e.args[0])) === this.numbers.of(this.unprimed(e.args[1]));
    if (e.kind === 'binder') return e.binder === 'forall' && allows(e.body);
    if (e.kind === 'call') return allows(this.unfolded(e));
    return e.kind === 'boolean' && e.value;
  }

  /** With `next` read in the same state, and calls unfolded as far as is cheap. */
  private unprimed(e: Expr, depth = 0): Expr {
    if (e.kind === 'next') return { ...e, kind: 'name' };
    if (e.kind === 'call' && depth < 4) return this.unprimed(this.unfolded(e), depth + 1);
    return mapChildren(e, (child) => this.unprimed(child, depth));
  }

  private unfolded(call: ExprOf<'call'>): Expr {
    const { parameters, body } = this.model.definitions.find(({ name }) => name === call.name)!;
    return instantiate(parameters, call.args, body);
  }
}

export function splitSafety(model: Model): { watch: Watch; rest: TemporalProperty[] } {
  const watch: Record<Place, Claim[]> = { initial: [], state: [], step: [] };
  const splitter = new Splitter(model);
  const rest = model.temporal.flatMap((property): TemporalProperty[] => {
    if (property.logic !== 'ltl') return [property];
    const { watched, rest: formula } = splitter.split(property.formula, 'initial');
    for (const { place, predicate } of watched) watch[place].push({ name: property.name, predicate });
    return formula ? [{ ...property, formula }] : [];
  });
  return { watch, rest };
}
