import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readMachine } from '@viab/front-b';
import { findJar, findJava } from '@viab/tlc';
import { describe, expect, it } from 'vitest';
import { rowsAsJUnit } from './report.js';
import { ROUTES } from './routes.js';
import { roundTripRandom } from './suite.js';
import { byTlc } from './tlc.js';
import { byReadingBack, roundTrip } from './trip.js';

const LIMITS = { maxStates: 1000 };
const modelOf = (text) => readMachine({ path: 'M.mch', text }, {}).model;
const routeOf = (via) => ROUTES.find(({ name }) => name === via);

const SHOP = modelOf(`MACHINE Shop
SETS ITEM = {tea, jam}
DEFINITIONS ASSERT_LTL == "SF(pay) & WF(swap) => GF {cart = {}}"
VARIABLES cart, left, right, sign
INVARIANT cart <: ITEM & left : 0..1 & right : 0..1 & sign : -2..2 & card(cart) <= 2
INITIALISATION cart := {} || left := 0 || right := 1 || sign :: {-1, 1}
OPERATIONS
  add(item) = PRE item : ITEM THEN cart := cart \\/ {item} END;
  total <-- pay = SELECT card(cart) >= 1 & left = 1 THEN total := card(cart) + 10 || cart := {} END;
  swap = left := right || right := left;
  halve = SELECT cart = ITEM THEN sign := sign / 2 END;
  reset = SELECT cart = ITEM & sign = 0 THEN sign := 2 - 1 END
END`);

/** The route, with a fault planted in what it writes. */
function faulty(via, pattern, replacement) {
  return {
    name: via,
    async translate(model) {
      const translated = await routeOf(via).translate(model);
      return {
        ...translated,
        files: translated.files.map(({ name, text }) => ({ name, text: text.replace(pattern, replacement) })),
      };
    },
  };
}

const stepsOf = ({ trace }) =>
  trace?.states
    .slice(1)
    .map(({ step }) => step?.operation)
    .join(' ');

// What the fault is, where and how it is planted, what is said, and the shortest trace that shows it.
const FAULTS = [
  ['a strict comparison', 'b', '>= 1', '> 1', 'lacks the last step', 'add swap pay'],
  ['intersection for union', 'b', 'cart \\/ {', 'cart /\\ {', 'lacks the last step', 'add'],
  [
    'sequence for parallel',
    'b',
    /(left\w*) := (right\w*)\s*\|\|\s*\2 := \1/,
    'BEGIN $1 := $2; $2 := $1 END',
    'lacks the last step',
    'swap',
  ],
  ['a wrong result', 'b', '+ 10', '+ 11', 'lacks the last step', 'add swap pay'],
  ['a lost guard', 'b', /& left\w* = 1/, '', 'only the translation has the last step', 'add pay'],
  ['a lost initial state', 'b', '{-1, 1}', '{1}', 'lacks this initial state', ''],
  ['a stronger invariant', 'b', '<= 2', '<= 1', 'the translation `invariant`', 'add add'],
  ['weak for strong fairness', 'b', 'SF(', 'WF(', 'for `ASSERT_LTL`', undefined],
  ['a lost property', 'b', 'ASSERT_LTL', 'UNUSED', '1 temporal properties', undefined],
  [
    'two operations exchanged, with the same counts',
    'b',
    /halve|reset/g,
    (name) => (name === 'halve' ? 'reset' : 'halve'),
    'lacks the last step',
    'add add halve',
  ],
  ['text that does not parse', 'b', 'OPERATIONS', 'OPERATION', 'does not read back', undefined],
  [
    'division that rounds down',
    'tla',
    /\w+\(sign, 2\)/,
    '(sign \\div 2)',
    'lacks the last step',
    'add add halve',
  ],
  ['a lost prime', 'tla', "right' = left", "right' = left'", 'lacks the last step', 'swap'],
  [
    'a variable left free',
    'tla',
    "sign' = 2 - 1",
    "sign' \\in {1, 2}",
    'only the translation has the last step',
    'add add halve reset',
  ],
  ['an element that the set lacks', 'tla', '"jam"', '"ham"', 'a value of another type', undefined],
  ['a lost action', 'tla', /\\\/ halve/, '', 'lacks the last step', 'add add halve'],
  ['weak for strong fairness', 'tla', 'SF_', 'WF_', 'for `ASSERT_LTL`', undefined],
];

function hasTlc() {
  try {
    return Boolean(findJava() && findJar());
  } catch {
    return false;
  }
}

describe('a round trip', () => {
  it.each(ROUTES)('via $name finds the sound translator the same', async (route) => {
    expect(await roundTrip(SHOP, route, byReadingBack, LIMITS)).toEqual({
      result: 'same',
      verdict: 'ok',
      states: 24,
    });
  });

  it.each(FAULTS)('catches %s via %s', async (_, via, pattern, replacement, message, steps) => {
    const trip = await roundTrip(SHOP, faulty(via, pattern, replacement), byReadingBack, LIMITS);
    expect(trip).toMatchObject({ result: 'different', message: expect.stringContaining(message) });
    if (steps !== undefined) expect(stepsOf(trip)).toBe(steps);
  });

  it('compares beyond a violation', async () => {
    const model = modelOf(
      'MACHINE M VARIABLES n INVARIANT n : 0..0 INITIALISATION n := 0 OPERATIONS up = SELECT n < 5 THEN n := n + 1 END END',
    );
    expect(await roundTrip(model, routeOf('b'), byReadingBack, LIMITS)).toEqual({
      result: 'same',
      verdict: 'invariant',
      states: 6,
    });
    expect(stepsOf(await roundTrip(model, faulty('b', '< 5', '< 4'), byReadingBack, LIMITS))).toBe(
      'up up up up up',
    );
  });

  it('does not call a partial comparison the same', async () => {
    expect(await roundTrip(SHOP, routeOf('b'), byReadingBack, { maxStates: 5 })).toMatchObject({
      result: 'incomplete',
    });
  });

  it.skipIf(!hasTlc())('has the real TLC judge the graph', async () => {
    expect(await roundTrip(SHOP, routeOf('tla'), byTlc(), LIMITS)).toEqual({
      result: 'same',
      verdict: 'ok',
      states: 24,
    });
    const trip = await roundTrip(SHOP, faulty('tla', "sign' = 2 - 1", "sign' = -1"), byTlc(), LIMITS);
    expect([trip.result, stepsOf(trip)]).toEqual(['different', 'add add halve reset']);
  });
});

describe('random round trips', () => {
  it('catch a planted fault, shrink the model and save it', async () => {
    const saveIn = mkdtempSync(join(tmpdir(), 'viab-test-'));
    const routes = [faulty('b', / \+ 1\b/g, ' + 2')];
    try {
      const suite = {
        routes,
        judge: byReadingBack,
        limits: LIMITS,
        count: 100,
        seed: 1,
        models: {},
        saveIn,
        shrinkTries: 150,
      };
      let failure;
      for await (failure of roundTripRandom(suite)) if (failure.result === 'different') break;
      const text = readFileSync(failure.saved, 'utf8');
      expect(text).toContain('+ 1');
      expect(modelOf(text).operations.length).toBeLessThanOrEqual(1);
      expect(rowsAsJUnit([failure])).toMatch(/failures="1"[^]*<failure message="different: [^]*is saved as/);
    } finally {
      rmSync(saveIn, { recursive: true });
    }
  });
});
