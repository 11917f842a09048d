import type { ReadOptions } from '@viab/ir';
import { describe, expect, test } from 'vitest';
import { checkText } from './check.js';

const FAIR = { weakFairness: true };
const verdictOf = (text: string, options?: ReadOptions) => checkText(text, options).verdict;

const COUNTER = 'byte x; active proctype p() { x = 1; atomic { x = 9; x = 2 }; x = 3 }';
const STARVED = 'bit done, t; active proctype spin() { do :: t = !t od } active proctype work() { done = 1 }';

describe('ltl blocks', () => {
  test.each([
    ['[] x != 9', 'ok'],
    ['[] x < 3', 'temporal'],
    ['<> [] (x == 3)', 'ok'],
    ['always (x == 1 implies eventually x == 2)', 'ok'],
    ['x < 2 U x == 2', 'ok'],
    ['x < 1 U x == 2', 'temporal'],
    ['x < 4 W x == 7', 'ok'],
    ['x == 2 V x < 3', 'ok'],
    ['X (x == 1) /\\ ! X X (x == 1)', 'ok'],
    ['<> (x == 3) <-> <> (x == 4)', 'temporal'],
  ])('%s is %s', (formula, verdict) => {
    expect(verdictOf(`${COUNTER} ltl { ${formula} }`)).toBe(verdict);
    expect(verdictOf(COUNTER, { ltl: [formula] })).toBe(verdict);
  });

  test('a bad index in a formula is ill-defined, unless a premise rules it out', () => {
    expect(verdictOf(`${COUNTER} byte a[2]; ltl { [] (a[x] == 0) }`)).toBe('well-definedness');
    expect(verdictOf(`${COUNTER} byte a[2]; ltl { [] (x < 2 -> a[x] == 0) }`)).toBe('ok');
  });

  test('a formula from the command line takes the place of those in the file', () => {
    expect(verdictOf(`${COUNTER} ltl { [] (x == 0) } never { skip }`, { ltl: ['<> (x == 3)'] })).toBe('ok');
  });

  test('_nr_pr counts the claim', () => {
    const text = 'bit x; init { _nr_pr == 1; x = 1 } ltl { <> x }';
    expect(checkText(text)).toMatchObject({ verdict: 'temporal', warnings: [{ code: 'P021' }] });
    expect(checkText(text, { selection: { temporal: false } })).toMatchObject({
      verdict: 'ok',
      warnings: [],
    });
  });
});

describe('never claims', () => {
  test.each([
    ['do :: x == 2 -> break :: else od', 'temporal'],
    ['do :: x == 9 -> break :: else od', 'ok'],
    ['x == 1', 'ok'],
    ['do :: assert(x < 3) od', 'temporal'],
    ['do :: atomic { x == 2 -> assert(x != 2) } :: true od', 'temporal'],
    ['do :: d_step { x == 2 -> assert(x == 2) } :: else od', 'ok'],
    ['do :: true :: x == 3 -> break od; accept: do :: x == 3 od', 'temporal'],
    ['do :: true :: x == 2 -> break od; accept: do :: x == 2 od', 'ok'],
  ])('%s is %s', (claim, verdict) => expect(verdictOf(`${COUNTER} never { ${claim} }`)).toBe(verdict));
});

describe('labels and fairness', () => {
  test('weak fairness lets a waiting process move', () => {
    expect(verdictOf(`${STARVED} ltl { <> done }`)).toBe('temporal');
    expect(verdictOf(`${STARVED} ltl { <> done }`, FAIR)).toBe('ok');
  });

  test('it covers each process of a pool', () => {
    const text = `byte n[2] = 2, done; bit t; proctype w() { done++ }
      init { do :: n[0] > 0 -> n[0]--; run w() :: else -> break od; do :: t = !t od } ltl { <> (done == 2) }`;
    expect([verdictOf(text), verdictOf(text, FAIR)]).toEqual(['temporal', 'ok']);
  });

  test('a process that receives by rendezvous has moved', () => {
    const text = `chan c = [0] of { bit }; bit done;
      active proctype p() { do :: c!1 od } active proctype q() { do :: c?_ :: done = 1 od } ltl { <> done }`;
    expect(verdictOf(text, FAIR)).toBe('temporal');
  });

  test('accept labels', () => {
    expect(checkText('bit t; init { accept: do :: t = !t od }')).toMatchObject({
      verdict: 'temporal',
      violated: 'accept',
    });
    expect(verdictOf('bit t; init { accept: t = 1; do :: t = !t od }')).toBe('ok');
  });

  test('progress labels; a run that ends is no cycle', () => {
    const options = { nonProgress: true };
    expect(verdictOf('bit t; init { do :: t = 1; progress: t = 0 od }', options)).toBe('ok');
    expect(verdictOf('bit t; init { do :: t = 1; progress: t = 0 :: t = 0 od }', options)).toBe('temporal');
    expect(verdictOf(COUNTER, options)).toBe('ok');
  });
});
