import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { partsOf, type Substitution } from '@viab/ir';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/viab.js';
import { checkZ, readZ, refusalOf, tex, zed } from './support.js';

const STATE = tex`S \defs [ x, y: \nat | x \leq 3 ]`;
const START = tex`[ S' | x' = 0 \land y' = 0 ]`;
const UP = tex`Up \defs [ \Delta S | x' = x + 1 \land y' = y ]`;
const STAY = tex`Stay \defs [ \Xi S ]`;
const machine = (...more: string[]) => zed(STATE, tex`Init \defs ${START}`, ...more);
const summary = (text: string, options = {}) =>
  (({ verdict, states }) => `${verdict} ${states}`)(checkZ(text, options));

test.each([
  ['library', 'ok 7'],
  ['promotion', 'ok 16'],
  ['generic', 'ok 51'],
  ['jugs', 'invariant 14'],
])('the fixture %s', (name, expected) => {
  expect(summary(readFileSync(join(ROOT, `fixtures/z/${name}.tex`), 'utf8'))).toBe(expected);
});

describe('the initialisation', () => {
  test.each([
    ['unprimed', [tex`Init \defs [ S | x = 0 \land y = 0 ]`]],
    ['with a state before', [tex`Init \defs [ \Delta S | x' = 0 \land y' = 0 ]`]],
    ['under another name', [tex`SInit \defs ${START}`]],
    ['known only by its shape', [tex`Start \defs ${START}`]],
    [
      'in parts',
      [tex`InitX \defs [ S | x = 0 ]`, tex`InitY \defs [ S | y = 0 ]`, tex`InitAll \defs InitX \land InitY`],
    ],
    ['with an input', [tex`Init \defs [ S'; n?: \nat | x' = n? \land y' = 0 ]`]],
  ])('may be %s', (_, initial) => expect(summary(zed(STATE, ...initial, UP, STAY))).toBe('ok 4'));

  test('is picked with an option where there are several', () => {
    const text = zed(
      STATE,
      tex`InitLow \defs ${START}`,
      tex`Init\_High \defs [ S | x = 2 \land y = 0 ]`,
      UP,
      STAY,
    );
    expect(refusalOf(text, {})).toBe(
      'Z030 3:1 there is no schema `Init`, and several could take its place: InitLow, Init_High',
    );
    expect(summary(text, { init: 'Init_High' })).toBe('ok 2');
    expect(refusalOf(text, { init: 'Other', lintOnly: true })).toMatch(/^Z032/);
  });

  test('is needed for a check, but not for lint', () => {
    expect(refusalOf(zed(STATE), {})).toMatch(/^Z030/);
    expect(readZ(zed(STATE), { lintOnly: true }).view.structure).toEqual([
      'nothing to check: there is no initial schema',
    ]);
  });
});

describe('operations', () => {
  test('are the unused schemas that have the whole state before and after', () => {
    const { view, diagnostics } = readZ(
      machine(
        UP,
        tex`Spelt \defs [ x, y, x', y': \nat | x' = x + 1 \land y' = y ]`,
        tex`OnX \defs [ x, x': \nat | x' = 0 ]`,
        tex`OnY \defs [ y, y': \nat | y' = y ]`,
        tex`Reset \defs OnX \land OnY`,
        tex`Half \defs [ x, x': \nat ]`,
        tex`CanUp \defs \pre Up`,
      ),
    );
    expect(view.structure).toEqual([
      'state: S',
      'initialisation: Init',
      'operations: Spelt, Reset',
      'left out: Up (used in CanUp)',
      'left out: OnX, OnY (used in Reset)',
      'left out: Half (does not declare y)',
      'left out: CanUp (no state after)',
    ]);
    expect(diagnostics.map(({ code, message }) => `${code} ${message.split(' ')[0]}`)).toEqual([
      'Z033 `Up`',
      'Z033 `Half`',
    ]);
  });

  test('are restricted by the state schema, even if they do not include it', () => {
    expect(summary(machine(tex`Up \defs [ x, y, x', y': \nat | x' = x + 1 \land y' = y ]`))).toBe(
      'deadlock 4',
    );
  });

  test('assign what an equation gives, and leave the rest unwritten', () => {
    const shape = (s: Substitution): string =>
      s.kind === 'assign' ? s.target.name : `${s.kind}(${partsOf(s).map(shape)})`;
    const { operations } = readZ(machine(UP, STAY, tex`Some \defs [ \Delta S | y' = x ]`)).model;
    expect(operations.map(({ body }) => shape(body))).toEqual(['x', 'skip()', 'any(parallel(x,y))']);
  });

  test('may be blocked outright', () => {
    expect(summary(machine(STAY, tex`Never \defs [ \Xi S; o!: \nat | x = 1 \land x' = 2 ]`))).toBe('ok 1');
  });
});

test('Invariant is checked, and Scope ends the search', () => {
  expect(summary(machine(UP, tex`Invariant \defs [ x: 0 \upto 1 ]`))).toMatch(/^invariant/);
  expect(
    summary(
      machine(tex`Up \defs [ \Delta S | x' = x \land y' = y + 1 ]`, tex`Scope \defs [ y: \num | y < 5 ]`),
    ),
  ).toBe('ok 5');
  expect(refusalOf(machine(UP, tex`Invariant \defs [ z: \nat ]`), {})).toMatch(/^Z031/);
});

describe('bounds', () => {
  const setting = (declaration: string, predicate: string) =>
    machine(tex`Set \defs [ \Delta S; ${declaration} | x' = x \land ${predicate} ]`);

  test.each([
    [tex`n?: \nat`, tex`y' = 10 * n?`, 'ok 6', ['Set.n? ∈ 0..5']],
    [tex`n?: \num`, tex`y' = n? * n? * 2 - n?`, 'ok 7', ['Set.n? ∈ -1..5']],
    [tex`n?: \nat`, tex`y' = n? \land y' < 20`, 'ok 20', []],
    [tex`n?: \nat`, tex`(n? < 9 \land y' = n? \lor n? = 30 \land y' = n?)`, 'ok 10', []],
    [tex`s?: \seq \{0\}`, tex`y' = \# s?`, 'ok 6', ['numbers and lengths in Set.s? ∈ -1..5']],
    [tex`s?: \power \nat_1`, tex`y' = \# s?`, 'ok 6', ['numbers and lengths in Set.s? ∈ -1..5']],
  ])('%s with %s', (declaration, predicate, expected, bounds) => {
    const text = setting(declaration, predicate);
    expect([summary(text, { maxInt: 5n }), readZ(text, { maxInt: 5n }).view.bounds]).toEqual([
      expected,
      bounds,
    ]);
  });

  test('reach into constructors and bindings', () => {
    const types = zed(tex`M ::= none | some \ldata \nat \rdata`, tex`R \defs [ n: \nat; m: M ]`);
    const text = types + setting('r?: R; m?: M', tex`m? \in \ran some \land y' = 10 * r?.n + some\inv m?`);
    expect(summary(text)).toBe('ok 16');
  });

  test('that leave an input no value are warned of', () => {
    expect(
      readZ(setting(tex`n?: \nat`, tex`n? > 10 \land y' = y`)).diagnostics.map(({ code }) => code),
    ).toEqual(['Z042']);
  });

  test('of a given set follow an axiom on its size', () => {
    const text = zed('[A, B]', 'n == 3', tex`\# A = n \land \# B > 0`) + machine(STAY);
    expect([summary(text), readZ(text).view.bounds]).toEqual(['ok 1', ['#A = 3', '#B = 2']]);
  });

  test('never apply to the state or to a constant', () => {
    expect(checkZ(machine(tex`Any \defs [ \Delta S | x' = x ]`)).verdict).toBe('incomplete');
    const loose = tex`\begin{axdef} k: \nat \end{axdef}`;
    expect(checkZ(loose + machine(tex`Set \defs [ \Delta S | x' = x \land y' = k ]`)).verdict).toBe(
      'incomplete',
    );
    expect(summary(loose + machine(STAY))).toBe('ok 1');
  });

  test('each valuation of the constants counts, and none is a false assumption', () => {
    expect(
      summary(tex`\begin{zed} [A] \end{zed} \begin{axdef} f: A \fun 0 \upto 1 \end{axdef}` + machine(STAY), {
        setSize: 3,
      }),
    ).toBe('ok 8');
    expect(summary(tex`\begin{axdef} k: 1 \upto 2 \where k > 2 \end{axdef}` + machine(STAY))).toBe(
      'assumption 0',
    );
  });
});

test('a generic definition cannot be instantiated with a variable', () => {
  const text = tex`\begin{gendef}[X] one: X \end{gendef}` + machine(tex`Op \defs [ \Xi S | one[\{x\}] = x ]`);
  expect(refusalOf(text, {})).toMatch(/^Z040 4:/);
});
