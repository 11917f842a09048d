// The trails here are ones that Spin 6.5.2 wrote for these models, or such trails with a change.
import { join } from 'node:path';
import { readStatements } from '@viab/front-promela';
import { Refusal, locate, type Selection } from '@viab/ir';
import { isSpinTrace, replaySpin } from '@viab/spin';
import { expect, test } from 'vitest';
import { inFolder } from '../support/viab.js';

const lines = (trail: string) => `${trail.replaceAll(' ', '\n')}\n`;

function replay(model: string, text: string, selection: Selection = {}) {
  expect(isSpinTrace(text)).toBe(true);
  return inFolder({ 'm.pml': model }, (folder) => {
    const read = (claimRuns: boolean) => readStatements(join(folder, 'm.pml'), {}, claimRuns);
    const { verdict, violated, trace, diagnostics } = replaySpin({ path: 'trail', text }, read, selection);
    const { code, span } = diagnostics.at(-1)!;
    return {
      verdict,
      violated,
      code,
      line: span && locate(span).line,
      steps: trace!.states.length - 1,
      loop: trace!.loop,
    };
  });
}

const RACE = `byte x;
active proctype p() { byte i; i = 1; i++; atomic { x = i; x++ } }
active proctype q() { x > 0; assert(x == 2) }`;
const MEETING = `chan c = [0] of { byte };
active proctype p() { c!1; c!2 }
active proctype q() { byte k; d_step { c?k; k++ } }`;
const TOGGLE = `bit t, done;
active proctype p() { do :: t = 1 - t od }
active proctype q() { done = 1 }
ltl first { [] (t < 2) }
ltl second { <> done }`;
const POOL = `byte n[2] = 2;
proctype w() { assert(_pid == 2) }
init { do :: n[0] > 0 -> n[0]--; run w() :: else -> break od }`;

test('a failed assertion, with and without merged statements', async () => {
  const found = { verdict: 'assertion', line: 3, steps: 6 };
  expect(await replay(RACE, lines('1:0:0 2:0:1 3:0:2 4:0:3 5:1:6 6:1:7'))).toMatchObject(found);
  expect(await replay(RACE, lines('-4:-4:-4 1:0:0 2:0:2 3:1:6 4:1:7'))).toMatchObject(found);
});

test('an invalid end state after a rendezvous, from the trail and from its text', async () => {
  const text = `  1:\tproc  0 (p:1) m.pml:2 (state 1)\t[c!1]
  2:\tproc  1 (q:1) m.pml:3 (state 3)\t[c?k]
  2:\tproc  1 (q:1) m.pml:3 (state 2)\t[k = (k+1)]
  3: proc 1 terminates
spin: trail ends after 3 steps
`;
  for (const trail of [lines('1:0:0 2:1:5 3:1:6'), text])
    expect(await replay(MEETING, trail)).toMatchObject({ verdict: 'deadlock', steps: 2 });
});

test('a cycle, for the claim that the trail names', async () => {
  const trail = lines('-2:3:-2 -1:-1:-1 1:0:17 2:1:0 3:0:17 4:1:0');
  expect(await replay(TOGGLE, trail)).toMatchObject({ verdict: 'temporal', violated: 'second', loop: 0 });
  expect(await replay(TOGGLE, trail.replace('-2:3:-2', '-2:2:-2'))).toMatchObject({ code: 'R032' });
  expect(await replay(TOGGLE, trail, { weakFairness: true })).toMatchObject({ code: 'R032' });
});

test('in a pool, only the process that the trail names takes the step', async () => {
  expect(await replay(POOL, lines('1:0:2 2:0:3 3:0:4 4:0:2 5:0:3 6:0:4 7:2:0 8:1:0'))).toMatchObject({
    verdict: 'assertion',
    steps: 8,
  });
});

test.each([
  ['a step that is not executable', '1:1:6', { code: 'R031', line: 1, steps: 0 }],
  ['a step of another model', '1:0:0 2:0:77', { code: 'R031', line: 2, steps: 1 }],
  ['a broken atomic sequence', '1:0:0 2:0:1 3:0:2 4:1:6', { code: 'R031', line: 4, steps: 3 }],
  ['a trail that is cut short', '1:0:0 2:0:1', { code: 'R032', line: 2, steps: 2 }],
  ['a cycle of no steps where a step is possible', '1:0:0 -1:-1:-1', { code: 'R032' }],
])('%s is refused', async (_, trail, expected) => {
  expect(await replay(RACE, lines(trail))).toMatchObject({ verdict: 'error', ...expected });
});

test('a malformed line is refused', () =>
  expect(replay(RACE, '1:0:0\n2:0\n')).rejects.toBeInstanceOf(Refusal));

test('other traces are not taken for those of Spin', () => {
  expect(['{ "states": [] }', 'State 1: <Initial predicate>', ''].filter(isSpinTrace)).toEqual([]);
});
