import {
  IllDefined,
  build,
  refuse,
  sameValue,
  substitute,
  type Action,
  type Expr,
  type Fairness,
  type Formula,
  type PairValue,
  type Quantification,
  type SetValue,
  type Value,
} from '@viab/ir';
import { literal } from '@viab/values';
import { AtomFault, isClosed, type Atoms } from './atoms.js';
import type { Term, Terms } from './terms.js';

/** The values of the names bound around a formula. */
export type Bindings = ReadonlyMap<string, Expr>;

export const UNBOUND: Bindings = new Map();

const DUAL = {
  and: 'or',
  or: 'and',
  until: 'release',
  release: 'until',
  since: 'trigger',
  trigger: 'since',
} as const;

/** Turns formulas into terms, expanding quantifiers with the constants of one initial state. */
export class Translator {
  private readonly domains: { evaluate(state: number): Value; value: Value }[] = [];

  constructor(
    private readonly atoms: Atoms,
    readonly terms: Terms,
    private readonly root: number,
  ) {}

  /** Whether all that was translated so far would be the same for another initial state. */
  appliesTo(root: number): boolean {
    return this.domains.every(({ evaluate, value }) => sameValue(evaluate(root), value));
  }

  instances({ variables, where }: Quantification, outer: Bindings): Bindings[] {
    const domain = substitute(build.comprehension(variables, where), outer);
    const evaluate = (state: number): Value => {
      try {
        return this.atoms.evaluator(domain)(state);
      } catch (fault) {
        throw fault instanceof IllDefined ? new AtomFault(fault, state) : fault;
      }
    };
    const value = evaluate(this.root) as SetValue;
    if (!isClosed(domain) && this.atoms.model.constants.length > 0) this.domains.push({ evaluate, value });
    return value.items.map((tuple) => {
      const bindings = new Map(outer);
      for (let i = variables.length - 1; i >= 0; i--, tuple = (tuple as PairValue).left) {
        const { name, type, span } = variables[i];
        bindings.set(
          name,
          literal(i === 0 ? tuple : (tuple as PairValue).right, type, this.atoms.model.freeTypes, span),
        );
      }
      return bindings;
    });
  }

  action({ operations, args, relation }: Action, bindings: Bindings): Action {
    return {
      operations,
      args: args?.map((arg) => arg && substitute(arg, bindings)),
      relation: relation && substitute(relation, bindings),
    };
  }

  /** The formula if `positive`, or else its negation. */
  term(formula: Formula, positive: boolean, bindings = UNBOUND): Term {
    const { atoms, terms } = this;
    const same = (operand: Formula): Term => this.term(operand, positive, bindings);
    const opposite = (operand: Formula): Term => this.term(operand, !positive, bindings);
    const junction = (kind: 'and' | 'or', operands: readonly Term[]): Term =>
      terms.junction(positive ? kind : DUAL[kind], operands);
    const binary = (kind: 'until' | 'release' | 'since' | 'trigger', left: Term, right: Term): Term =>
      terms.binary(positive ? kind : DUAL[kind], left, right);
    const [top, bottom] = [junction('and', []), junction('or', [])];

    switch (formula.kind) {
      case 'state': {
        const { predicate } = formula;
        if (predicate.kind === 'boolean') return predicate.value ? top : bottom;
        return terms.literal(atoms.state(substitute(predicate, bindings)), positive);
      }
      case 'step':
      case 'enabled':
        return terms.literal(atoms[formula.kind](this.action(formula.action, bindings)), positive);
      case 'sink': {
        const changes = atoms.model.variables.map((variable) =>
          build.op('notEqual', [build.name(variable), build.next(variable)]),
        );
        return terms.literal(atoms.leaves(build.or(changes)), !positive);
      }
      case 'deterministic':
      case 'controller': {
        const enabled = formula.actions.map((action): Formula => ({
          kind: 'enabled',
          action,
          span: formula.span,
        }));
        const atMostOne = enabled.map((one, i) =>
          junction('or', [opposite(one), junction('and', enabled.slice(i + 1).map(opposite))]),
        );
        return junction(
          'and',
          formula.kind === 'controller' ? [junction('or', enabled.map(same)), ...atMostOne] : atMostOne,
        );
      }
      case 'fair':
        return same(fairnessFormula(formula.fairness));
      case 'and':
      case 'or':
        return junction(formula.kind, formula.operands.map(same));
      case 'forall':
      case 'exists': {
        const instances = this.instances(formula.over, bindings).map((inner) =>
          this.term(formula.operand, positive, inner),
        );
        return junction(formula.kind === 'forall' ? 'and' : 'or', instances);
      }
      case 'not':
        return opposite(formula.operand);
      case 'implies':
        return junction('or', [opposite(formula.left), same(formula.right)]);
      case 'equivalent': {
        const { left, right } = formula;
        return terms.junction('or', [
          terms.junction('and', [this.term(left, true, bindings), same(right)]),
          terms.junction('and', [this.term(left, false, bindings), opposite(right)]),
        ]);
      }
      case 'next':
        return terms.shift(positive ? 'next' : 'weakNext', same(formula.operand));
      case 'yesterday':
        return terms.shift(positive ? 'yesterday' : 'weakYesterday', same(formula.operand));
      case 'always':
        return binary('release', bottom, same(formula.operand));
      case 'eventually':
        return binary('until', top, same(formula.operand));
      case 'historically':
        return binary('trigger', bottom, same(formula.operand));
      case 'once':
        return binary('since', top, same(formula.operand));
      case 'weakUntil': {
        const right = same(formula.right);
        return binary('release', right, junction('or', [right, same(formula.left)]));
      }
      case 'until':
      case 'release':
      case 'since':
      case 'trigger':
        return binary(formula.kind, same(formula.left), same(formula.right));
      case 'allPaths':
      case 'somePath':
        return refuse('L002', 'a path quantifier cannot stand in a linear-time formula', formula.span);
    }
  }
}

/** Weak fairness is `GF(step or not enabled)`, and strong fairness is `GF step or FG not enabled`. */
export function fairnessFormula({ span, strength, action, enabled, each }: Fairness): Formula {
  const unary = (kind: 'not' | 'always' | 'eventually', operand: Formula): Formula => ({
    kind,
    operand,
    span,
  });
  const either = (...operands: Formula[]): Formula => ({ kind: 'or', operands, span });
  const often = (operand: Formula): Formula => unary('always', unary('eventually', operand));
  const step: Formula = { kind: 'step', action, span };
  const disabled = unary(
    'not',
    enabled ? { kind: 'state', predicate: enabled, span } : { kind: 'enabled', action, span },
  );
  const operand =
    strength === 'weak'
      ? often(either(disabled, step))
      : either(often(step), unary('eventually', unary('always', disabled)));
  return each ? { kind: 'forall', over: each, operand, span } : operand;
}

/** Splits the initial states into groups that share their quantifiers' ranges, and translates once for each. */
export function* translations<T>(
  atoms: Atoms,
  terms: Terms,
  translate: (translator: Translator) => T,
): Generator<[T, number[]]> {
  for (let waiting = atoms.runs.initialStates; waiting.length > 0;) {
    const translator = new Translator(atoms, terms, waiting[0]);
    const translated = translate(translator);
    const [same, others]: number[][] = [[], []];
    for (const root of waiting) (translator.appliesTo(root) ? same : others).push(root);
    waiting = others;
    yield [translated, same];
  }
}
