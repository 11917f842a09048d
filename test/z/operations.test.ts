// Random operations, each written in Z and as a JavaScript test, must allow the same steps.
import { simulate } from '@viab/explore';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readZ, tex, zed } from './support.js';

/** Numbers, sets as lists, and functions as lists of pairs. */
type Values = Record<string, any>; // eslint-disable-line @typescript-eslint/no-explicit-any
type Formula<T> = { z: string; run: (values: Values) => T };

const formula = <T>(z: string, run: (values: Values) => T): Formula<T> => ({ z, run });
const variable = (...names: string[]) =>
  fc.constantFrom(...names).map((name) => formula(name, (v) => v[name]));
const sorted = (items: number[]) => [...new Set(items)].sort((a, b) => a - b);
const pairs = (items: number[][]) =>
  [...new Set(items.map(String))].sort().map((pair) => pair.split(',').map(Number));
const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

const atom = fc.oneof(
  variable('x', 'i?', 'x', "x'", 'o!'),
  fc.nat(2).map((n) => formula(`${n}`, () => n)),
);
const number = fc.oneof(
  atom,
  fc
    .tuple(atom, fc.constantFrom(1, -1))
    .map(([a, n]) => formula(`${a.z} ${n > 0 ? '+' : '-'} 1`, (v) => a.run(v) + n)),
  variable('s', "s'").map((s) => formula(tex`\# ${s.z}`, (v) => s.run(v).length)),
);
const set = fc.oneof(
  variable('s', "s'"),
  number.map((n) => formula(tex`s \cup \{${n.z}\}`, (v) => sorted([...v.s, n.run(v)]))),
  number.map((n) => formula(tex`s \setminus \{${n.z}\}`, (v) => v.s.filter((each) => each !== n.run(v)))),
  fc.constant(formula(tex`\dom f`, (v) => sorted(v.f.map(([key]) => key)))),
  fc.constant(formula(tex`\ran f`, (v) => sorted(v.f.map(([, value]) => value)))),
);
const without = (v: Values, key: number) => v.f.filter(([each]) => each !== key);
const relation = fc.oneof(
  variable('f'),
  number.map((n) => formula(tex`\{${n.z}\} \ndres f`, (v) => without(v, n.run(v)))),
  fc
    .tuple(atom, number)
    .map(([a, b]) =>
      formula(tex`f \oplus \{${a.z} \mapsto ${b.z}\}`, (v) =>
        pairs([...without(v, a.run(v)), [a.run(v), b.run(v)]]),
      ),
    ),
  fc
    .tuple(atom, atom)
    .map(([a, b]) =>
      formula(tex`f \cup \{${a.z} \mapsto ${b.z}\}`, (v) => pairs([...v.f, [a.run(v), b.run(v)]])),
    ),
);
const equation = (left, right) =>
  fc.tuple(left, right).map(([a, b]) => formula(`${a.z} = ${b.z}`, (v) => same(a.run(v), b.run(v))));

const { predicate } = fc.letrec((tie) => {
  const joined = (word: string, join: (a: boolean, b: boolean) => boolean) =>
    fc
      .tuple(tie('predicate'), tie('predicate'))
      .map(([a, b]) => formula(`(${a.z} ${word} ${b.z})`, (v) => join(a.run(v), b.run(v))));
  const simple = fc.oneof(
    equation(variable("x'", 'o!', 'x'), number),
    equation(variable("s'"), set),
    equation(variable("f'"), relation),
    fc.tuple(number, number).map(([a, b]) => formula(`${a.z} < ${b.z}`, (v) => a.run(v) < b.run(v))),
    fc
      .tuple(atom, set)
      .map(([a, s]) => formula(tex`${a.z} \notin ${s.z}`, (v) => !s.run(v).includes(a.run(v)))),
    atom.map((a) =>
      formula(tex`(${a.z} \in \dom f \land x' = f~${a.z})`, (v) =>
        v.f.some((pair) => same(pair, [a.run(v), v["x'"]])),
      ),
    ),
  );
  return {
    predicate: fc.oneof(
      { maxDepth: 3 },
      simple,
      simple,
      joined(tex`\land`, (a, b) => a && b),
      joined(tex`\lor`, (a, b) => a || b),
      joined(tex`\implies`, (a, b) => !a || b),
      tie('predicate').map((p) => formula(tex`\lnot ${p.z}`, (v) => !p.run(v))),
      fc
        .tuple(fc.constantFrom('x', 'o!', "x'"), tie('predicate'))
        .map(([name, p]) =>
          formula(tex`(\exists ${name}: s @ ${p.z})`, (v) => v.s.some((n) => p.run({ ...v, [name]: n }))),
        ),
    ),
  };
});

const FUNCTIONS = [[], [[0, 0]], [[0, 1]]].flatMap((a) => [[], [[1, 0]], [[1, 1]]].map((b) => [...a, ...b]));
const STATES = [0, 1, 2]
  .flatMap((x) => [[], [0], [1], [0, 1]].flatMap((s) => FUNCTIONS.map((f) => ({ x, s, f }))))
  .filter(({ x, s }) => x + s.length <= 3);

const plain = (value) =>
  typeof value === 'bigint'
    ? Number(value)
    : value.kind === 'set'
      ? value.items.map(plain)
      : [plain(value.left), plain(value.right)];
const stateOf = (valuation) =>
  Object.fromEntries(['x', 's', 'f'].map((name) => [name, plain(valuation.get(name))]));

test('an operation allows just the steps that satisfy its schema', { timeout: 120_000 }, () => {
  const property = fc.property(fc.array(predicate, { minLength: 1, maxLength: 4 }), (parts) => {
    const { model } = readZ(
      zed(
        tex`State \defs [ x: \nat; s: \power (0 \upto 1); f: 0 \upto 1 \pfun 0 \upto 1 | x \leq 2 \land x + \# s \leq 3 ]`,
        tex`Init \defs [ State' ]`,
        tex`Op \defs [ \Delta State; i?: 0 \upto 2; o!: 0 \upto 1 | ${parts.map(({ z }) => z).join('; ')} ]`,
      ),
    );
    const simulator = simulate(model);
    const initial = simulator.initialStates();
    expect(initial.length).toBe(STATES.length);
    for (const valuation of initial.filter((_, i) => i % 7 === parts.length)) {
      const { x, s, f } = stateOf(valuation);
      const found = simulator
        .successors(valuation)
        .map(({ step, state }) =>
          JSON.stringify([plain(step.args[0]), plain(step.results[0]), stateOf(state)]),
        );
      const wanted = STATES.flatMap((after) =>
        [0, 1, 2].flatMap((i) =>
          [0, 1]
            .filter((o) =>
              parts.every(({ run }) =>
                run({ x, s, f, "x'": after.x, "s'": after.s, "f'": after.f, 'i?': i, 'o!': o }),
              ),
            )
            .map((o) => JSON.stringify([i, o, after])),
        ),
      );
      expect(found.sort().join(' ')).toBe(wanted.sort().join(' '));
    }
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 8), numRuns: Number(process.env.RUNS ?? 50) });
});
