import { readFileSync } from 'node:fs';
import {
  BOOLEAN,
  INTEGER,
  NOWHERE,
  STRING,
  build,
  freeType,
  givenType,
  pairType,
  recordType,
  relationType,
  setType,
  showValue,
  type Type,
} from '@viab/ir';
import { expect, test } from 'vitest';
import { translate } from './index.js';
import { LIBRARY_OPERATORS, libraryFor } from './module/library.js';

function decode(type: Type, printed: string) {
  const variable = build.declare('my.x', type);
  const model = build.model({
    name: 'M',
    sets: [
      { name: 'COLOUR', elements: ['red', 'pale blue'], deferred: false, span: NOWHERE },
      { name: 'P', elements: ['P_1', 'P_2'], deferred: true, span: NOWHERE },
    ],
    freeTypes: [
      {
        name: 'List',
        span: NOWHERE,
        variants: [{ name: 'nil' }, { name: 'cons', payload: pairType(INTEGER, freeType('List')) }],
      },
    ],
    variables: [variable],
    initialisation: build.choice([]),
  });
  return showValue(
    translate(model)
      .mapping.decode([
        ['my_x', printed],
        ['other', '?'],
      ])
      .get('my.x')!,
  );
}

test.each([
  [INTEGER, '-12', '-12'],
  [STRING, '"a\\"b\\n"', '"a\\"b\\n"'],
  [setType(INTEGER), '-1..1', '{-1,0,1}'],
  [setType(INTEGER), '3..1', '{}'],
  [setType(givenType('P')), '{ P2,\n P1 }', '{P_1,P_2}'],
  [relationType(INTEGER, BOOLEAN), '<<TRUE, FALSE>>', '{(1|->TRUE),(2|->FALSE)}'],
  [relationType(INTEGER, BOOLEAN), '{<<0, TRUE>>}', '{(0|->TRUE)}'],
  [relationType(givenType('COLOUR'), INTEGER), '[red |-> 1]', '{(red|->1)}'],
  [
    relationType(givenType('COLOUR'), INTEGER),
    '("pale blue" :> 2 @@ "red" :> 1)',
    '{(red|->1),(pale blue|->2)}',
  ],
  [relationType(givenType('COLOUR'), INTEGER), '<<>>', '{}'],
  [recordType([{ name: 'IF', type: INTEGER }]), '[IF_1 |-> 1]', 'rec(IF:1)'],
  [freeType('List'), '[tag |-> "cons", cons |-> <<1, [tag |-> "nil"]>>]', 'cons((1|->nil))'],
])('decodes a value as TLC prints it: %#', (type, printed, shown) =>
  expect(decode(type, printed)).toBe(shown),
);

test.each([
  [INTEGER, '1 2', 'as TLC prints it'],
  [setType(INTEGER), '{1, ', 'as TLC prints it'],
  [STRING, '"', 'as TLC prints it'],
  [INTEGER, 'TRUE', 'of type INTEGER'],
  [givenType('COLOUR'), '"green"', 'of type COLOUR'],
  [setType(INTEGER), '<<1>>', 'of type POW(INTEGER)'],
])('refuses a value that is malformed or of another type: %#', (type, printed, message) =>
  expect(() => decode(type, printed)).toThrow(message),
);

test('the template defines just the operators that the translator knows', () => {
  const template = readFileSync('templates/tla/library.hbs', 'utf8');
  const defined = Array.from(template.matchAll(/\{\{#if use\.(\w+)\}\}/g), ([, name]) => name);
  expect(defined.toSorted()).toEqual(LIBRARY_OPERATORS.toSorted());
});

test('the library holds what is asked for and what that needs', () => {
  expect([...libraryFor(new Set(['Override'])).names].sort()).toEqual([
    'Dom',
    'DomSubtract',
    'IsSet',
    'Override',
  ]);
});
