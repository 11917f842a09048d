import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { validate } from '@viab/ir';
import { exploreReference } from '@viab/values';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { read } from './index.js';

/** A TLA+ value: one of the ways to write it, and a text that only equal values share. */
interface Sample {
  readonly text: string;
  readonly identity: string;
}

const atom = (text: string): Sample => ({ text, identity: text });
const texts = (samples: readonly Sample[]) => samples.map(({ text }) => text).join(', ');
const distinct = (samples: readonly Sample[]) => [...new Set(samples.map(({ identity }) => identity))].sort();

const setOf = (items: readonly Sample[]): Sample => ({
  text: `{${texts(items)}}`,
  identity: `{${distinct(items)}}`,
});

function functionOf(keys: readonly Sample[], values: readonly Sample[], text?: string): Sample {
  const chain = values.map((value, i) => `${keys[i].text} :> ${value.text}`).join(' @@ ');
  return {
    text: text ?? (values.length === 0 ? '[k \\in {} |-> 0]' : `(${chain})`),
    identity: `(${values.map((value, i) => `${keys[i].identity}>${value.identity}`).sort()})`,
  };
}

const [POSITIONS, FIELDS] = [['1', '2', '3', '4'].map(atom), ['"a"', '"b"', '"c"'].map(atom)];

const { value: values } = fc.letrec<{ value: Sample }>((tie) => {
  const some = (minLength: number, maxLength: number) => fc.array(tie('value'), { minLength, maxLength });
  return {
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('1', '2', '"a"', 'TRUE', 'm').map(atom),
      some(0, 2).map(setOf),
      some(0, 4).map((parts) => functionOf(POSITIONS, parts, `<<${texts(parts)}>>`)),
      some(0, 2).map((parts) => functionOf(POSITIONS, parts)),
      some(1, 2).map((parts) =>
        functionOf(FIELDS, parts, `[${parts.map(({ text }, i) => `${'abc'[i]} |-> ${text}`)}]`),
      ),
      some(1, 2).map((parts) => functionOf(FIELDS, parts)),
      fc.tuple(tie('value'), tie('value')).map(([key, value]) => functionOf([key], [value])),
    ),
  };
});

const folder = mkdtempSync(join(tmpdir(), 'viab-tla-'));
afterAll(() => rmSync(folder, { recursive: true }));

function explore(init: string, next: string, invariant: string) {
  const text = `EXTENDS TLC CONSTANT m VARIABLE x Init == ${init} Next == ${next} Inv == ${invariant}`;
  writeFileSync(join(folder, 'M.tla'), `---- MODULE M ----\n${text}\n====`);
  writeFileSync(join(folder, 'M.cfg'), 'INIT Init NEXT Next INVARIANT Inv CONSTANT m = m');
  const { model, view } = read(join(folder, 'M.tla'), {});
  validate(model);
  const { states, violations } = exploreReference(model);
  return { shown: states.map((state) => view.state(state).x), violations };
}

const settings = { seed: 4, numRuns: 40 };
const lists = fc.array(values, { minLength: 1, maxLength: 5 });

test('each value has one encoding, and is shown as itself', () => {
  fc.assert(
    fc.property(lists, (samples) => {
      const next = samples.map(({ text }) => `x' = ${text}`).join(' \\/ ');
      const { shown, violations } = explore(`x = ${samples[0].text}`, next, `x \\in {${texts(samples)}}`);
      expect(violations).toEqual([]);
      expect(shown).toHaveLength(distinct(samples).length);
      expect(explore(`x \\in {${shown}}`, next, 'TRUE').shown).toHaveLength(shown.length);
    }),
    settings,
  );
});

test('sets of different sorts meet where their values are equal', () => {
  fc.assert(
    fc.property(lists, lists, (left, others) => {
      const right = [...others, ...left.slice(3)];
      const inRight = (sample: Sample) => distinct(right).includes(sample.identity);
      const [a, b] = [setOf(left).text, setOf(right).text];
      const claims = [
        `(${a} \\cap ${b}) = ${setOf(left.filter(inRight)).text}`,
        `(${a} \\ x) = ${setOf(left.filter((sample) => !inRight(sample))).text}`,
        `(${a} \\subseteq ${b}) = ${left.every(inRight) ? 'TRUE' : 'FALSE'}`,
        ...left.map((sample) => `${sample.text} ${inRight(sample) ? '\\in' : '\\notin'} x`),
      ];
      expect(explore(`x = ${b}`, 'UNCHANGED x', claims.join(' /\\ ')).violations).toEqual([]);
    }),
    settings,
  );
});
