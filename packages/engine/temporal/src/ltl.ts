// Looks for a fair run that breaks a linear-time property.
import type { Automaton as NeverClaim, Formula } from '@viab/ir';
import type { Atoms } from './atoms.js';
import { Automaton, neverClaimRules, type Rules } from './automaton.js';
import { findLasso, type Condition } from './cycles.js';
import { Product } from './product.js';
import type { Path } from './runs.js';
import { Tableau } from './tableau.js';
import { Terms, eventualityOf, invariantOf, testOf, type Term } from './terms.js';
import { fairnessFormula, translations, type Translator } from './translate.js';

/** Past this many, the cases of a conjunction are left for the automaton to tell apart. */
const MOST_CASES = 64;

/** `GF p` or `FG p` for a local `p`. */
function limitOf(term: Term): { kind: 'often' | 'stays'; local: Term } | undefined {
  const [often, stays] = [eventualityOf(invariantOf(term)), invariantOf(eventualityOf(term))];
  return often?.isLocal
    ? { kind: 'often', local: often }
    : stays?.isLocal
      ? { kind: 'stays', local: stays }
      : undefined;
}

/** Whether the loop of a lasso alone decides the term. */
const isLimit = (term: Term): boolean =>
  term.kind === 'and' || term.kind === 'or' ? term.operands.every(isLimit) : limitOf(term) !== undefined;

/** Lists of conjuncts; the term holds when all of one list do. */
function casesOf(term: Term): Term[][] {
  if (term.kind === 'or' && !term.isLocal && !isLimit(term)) return term.operands.flatMap(casesOf);
  if (term.kind !== 'and') return [[term]];
  return term.operands.reduce<Term[][]>(
    (cases, operand) => {
      const split = casesOf(operand);
      const options = cases.length > 1 && cases.length * split.length > MOST_CASES ? [[operand]] : split;
      return cases.flatMap((earlier) => options.map((option) => [...earlier, ...option]));
    },
    [[]],
  );
}

function conditionOf(term: Term, product: Product): Condition {
  if (term.kind === 'and' || term.kind === 'or')
    return { kind: term.kind, operands: term.operands.map((operand) => conditionOf(operand, product)) };
  const { kind, local } = limitOf(term)!;
  const test = testOf(local);
  const [states, edges] = [product.states.data, product.edges.data];
  return { kind, test: (node, arc) => test(states[node], edges[arc]) };
}

/** No promise is put off for ever. */
function promisesKept({ automaton, moves }: Product): Condition[] {
  return [...new Set(automaton.moves.flatMap(({ pending }) => pending))].map((promise) => {
    const keeps = Uint8Array.from(automaton.moves, ({ pending }) => Number(!pending.includes(promise)));
    return { kind: 'often', test: (_, arc) => keeps[moves.data[arc]] === 1 };
  });
}

export class LinearChecker {
  private readonly terms = new Terms();

  constructor(private readonly atoms: Atoms) {}

  /** A run on which the formula is false, or a path after which it is false however the run goes on. */
  refute(formula: Formula): Path | undefined {
    const { atoms, terms } = this;
    const bad = (translator: Translator): Term =>
      terms.junction('and', [translator.term(formula, false), this.fairness(translator)]);
    for (const [term, roots] of translations(atoms, terms, bad)) {
      for (const conjuncts of term === terms.false ? [] : casesOf(term)) {
        const limits = conjuncts.filter(isLimit);
        const rest = terms.junction(
          'and',
          conjuncts.filter((conjunct) => !isLimit(conjunct)),
        );
        const path = this.search(new Tableau(rest, atoms.end), roots, limits, limits.length === 0);
        if (path) return path;
      }
    }
    return undefined;
  }

  /** A fair run that the claim accepts, or a path that takes it to a final state. */
  match(claim: NeverClaim): Path | undefined {
    for (const [fairness, roots] of translations(this.atoms, this.terms, (translator) =>
      this.fairness(translator),
    )) {
      const path = this.search(neverClaimRules(claim, this.atoms), roots, [fairness], true);
      if (path) return path;
    }
    return undefined;
  }

  private fairness(translator: Translator): Term {
    return this.terms.junction(
      'and',
      this.atoms.model.fairness.map((fairness) => translator.term(fairnessFormula(fairness), true)),
    );
  }

  private search(
    rules: Rules,
    roots: readonly number[],
    limits: readonly Term[],
    stopAtBadPrefix: boolean,
  ): Path | undefined {
    const product = new Product(this.atoms.runs, new Automaton(rules));
    const prefix = product.build(roots, stopAtBadPrefix);
    if (prefix) return prefix;
    const operands = [...promisesKept(product), ...limits.map((limit) => conditionOf(limit, product))];
    return findLasso(product, { kind: 'and', operands });
  }
}
