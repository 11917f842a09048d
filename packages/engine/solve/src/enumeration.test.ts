import { IllDefined, AssertionFailed, Undecided, build, showValue } from '@viab/ir';
import type { Declaration, Expr, Model, SubstitutionOf, Type, Value } from '@viab/ir';
import { randomFormula } from '@viab/random';
import { Evaluator, literal } from '@viab/values';
import { expect, test } from 'vitest';
import { solve, type Problem } from './index.js';

const SEEDS = Number(process.env.VIAB_SEEDS ?? 150);
const MOST_ROWS = 64;

/** A small set around the value. `isWide` makes integers words, by giving them a large range first. */
function around(model: Model, name: Expr, value: Value, isWide: boolean): Expr {
  const written = literal(value, name.type, model.freeTypes);
  const domain = (inner: Value, type: Type): Expr => {
    if (typeof inner === 'bigint')
      return build.op('interval', [build.integer(inner - 2n), build.integer(inner + 1n)]);
    if (type.kind === 'boolean' || type.kind === 'given') return build.carrier(type);
    const own = literal(inner, type, model.freeTypes);
    if (typeof inner !== 'object') return build.set(type, [own]);
    if (inner.kind === 'set' && inner.items.length <= 4) return build.op('subsets', [own]);
    if (inner.kind === 'pair' && type.kind === 'pair')
      return build.op('product', [domain(inner.left, type.left), domain(inner.right, type.right)]);
    return build.set(type, [own]);
  };
  if (typeof value !== 'bigint' || !isWide) return build.member(name, domain(value, name.type));
  const wide = build.op('interval', [build.integer(value - 70n), build.integer(value + 3n)]);
  const offset = build.op('subtract', [name, written]);
  return build.and([build.member(name, wide), build.member(offset, domain(0n, name.type))]);
}

/** Some variables of a random formula range over small sets, and a further unknown is the formula's value. */
function problemOf(seed: number) {
  const model = randomFormula(seed, { illDefined: seed % 4 === 0 });
  const evaluator = new Evaluator(model, 2e6);
  const { initialisation, operations } = model;
  const assignments = (
    initialisation.kind === 'parallel' ? initialisation.parts : [initialisation]
  ) as SubstitutionOf<'assign'>[];
  const known = new Map<string, Value>();
  const unknowns: Declaration[] = [];
  const bounds: Expr[] = [];
  let rows: Value[][] = [[]];
  for (const { target, value } of assignments) {
    const bound = around(model, build.name(target), evaluator.evaluate(value), seed % 3 === 0);
    const values = evaluator.solutions([target], bound);
    if (rows.length * values.length > MOST_ROWS) {
      known.set(target.name, evaluator.evaluate(value));
      continue;
    }
    rows = rows.flatMap((row) => values.map((more) => [...row, ...more]));
    unknowns.push(target);
    bounds.push(bound);
  }
  const { target: result, value: formula } = operations[0].body as SubstitutionOf<'assign'>;
  const at = (row: Value[]) =>
    evaluator.evaluate(
      formula,
      new Map([...known, ...unknowns.map(({ name }, i) => [name, row[i]] as const)]),
    );
  const problem = (claim: Expr, more: Declaration[]): Problem => ({
    signature: model,
    known,
    unknowns: [...unknowns, ...more],
    predicate: build.and([...bounds, claim]),
  });
  return { rows, at, result, formula, problem };
}

const texts = (rows: Iterable<Value>[]) => rows.map((row) => [...row].map(showValue).join()).sort();

function outcome(find: () => string[] | undefined) {
  try {
    return find();
  } catch (cause) {
    if (cause instanceof Undecided) return undefined;
    if (cause instanceof IllDefined || cause instanceof AssertionFailed) return 'ill-defined';
    throw cause;
  }
}

function allSolutions(problem: Problem) {
  const { solutions, ending } = solve(problem, { limit: Infinity, solver: 'z3' });
  return ending === 'unsupported' ? undefined : texts(solutions.map((solution) => solution.values()));
}

test('the solver finds the solutions that enumeration finds', { timeout: 600_000 }, () => {
  let compared = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { rows, at, result, formula, problem } = problemOf(seed);
    const expected = outcome(() => texts(rows.map((row) => [...row, at(row)])));
    const found =
      expected && outcome(() => allSolutions(problem(build.equal(build.name(result), formula), [result])));
    if (!found) continue;
    expect.soft(found, `seed ${seed}`).toEqual(expected);
    compared++;
    if (formula.type.kind !== 'boolean' || expected === 'ill-defined') continue;
    // Asserted and denied, a predicate is skolemised and gets other clauses.
    for (const truth of [true, false]) {
      const solutions = allSolutions(problem(truth ? formula : build.not(formula), []));
      if (solutions)
        expect
          .soft(solutions, `seed ${seed}, ${truth}`)
          .toEqual(texts(rows.filter((row) => at(row) === truth)));
    }
  }
  expect(compared).toBeGreaterThan(0.9 * SEEDS);
});
