import {
  BOOLEAN,
  INTEGER,
  STRING,
  givenType,
  pairType,
  recordType,
  sequenceType,
  setType,
  showValue,
  NOWHERE,
} from '@viab/ir';
import { expect, test } from 'vitest';
import { parseValue } from './parse-value.js';

const SETS = [{ name: 'S', span: NOWHERE, elements: ['b', 'a'], deferred: false }];
const RECORD = recordType([
  { name: 'on', type: BOOLEAN },
  { name: 'say', type: STRING },
]);

test.each([
  ['{a, b, a}', setType(givenType('S')), '{b,a}'],
  ['[-1, 7]', sequenceType(INTEGER), '{(1|->-1),(2|->7)}'],
  ['(1↦∅)', pairType(INTEGER, setType(INTEGER)), '(1|->{})'],
  ['rec(on:TRUE,say:"a, b")', RECORD, 'rec(on:TRUE,say:"a, b")'],
  ['c', givenType('S'), undefined],
  ['1..3', setType(INTEGER), undefined],
  ['2-1', INTEGER, undefined],
  ['[1]', setType(INTEGER), undefined],
  ['"a\\n"', STRING, undefined],
])('%s', (text, type, shown) => {
  const value = parseValue(text, type, SETS);
  expect(value === undefined ? value : showValue(value)).toBe(shown);
});
