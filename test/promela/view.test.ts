import { expect, test } from 'vitest';
import { checkText } from './check.js';

function shown(text: string) {
  const { trace, view } = checkText(text);
  const { states } = trace!;
  const steps = states.slice(1).map(({ step, state }, i) => view.step(step!, states[i].state, state));
  return { last: view.state(states.at(-1)!.state), events: steps.flatMap(({ events }) => events!) };
}

test('a state is shown with the names of the source', () => {
  const { last } = shown(`
    mtype = { on, off }; typedef T { mtype m[2] }; T t; chan c[2] = [2] of { mtype, chan };
    proctype p(byte k) { chan own = [1] of { bit }; chan alias = own; c[1]!on, own; c[1]!off, 0; stuck: false }
    init { t.m[1] = off; run p(7) }`);
  expect(last).toEqual({
    't.m[0]': '0',
    't.m[1]': 'off',
    'c[0]': '[]',
    'c[1]': '[on,p(1):own][off,0]',
    'init(0)': 'ended',
    'p(1)': 'line 3 (stuck)',
    'p(1):k': '7',
    'p(1):own': '[]',
    'p(1):alias': 'p(1):own',
  });
});

test('an atomic step shows the way that it took', () => {
  const { events } = shown('byte x; init { atomic { if :: x = 1 :: x = 2 fi; x++ }; assert(x != 3) }');
  expect(events.map(({ statement }) => statement)).toEqual(['x = 2', 'x++']);
});

test('output and messages are shown, also from a d_step and from pooled processes', () => {
  const { events } = shown(`
    mtype = { go }; chan c = [0] of { mtype, short }; byte n[2] = 1;
    proctype p() { short v; mtype m; d_step { c?m, v; printf("%e %3d|%c|%x%%\\n", m, v, 'a', 255) }; assert(false) }
    init { do :: n[0] > 0 -> n[0]--; run p() :: else -> break od; c!go, -5 }`);
  expect(events.flatMap(({ output }) => output ?? [])).toEqual(['go  -5|a|ff%\n']);
  expect(events.filter(({ message }) => message)).toMatchObject([
    { process: 'init(0)', message: { direction: 'send', channel: 'c', text: 'go,-5' } },
    { process: 'p(1)', message: { direction: 'receive', channel: 'c', text: 'go,-5' } },
  ]);
});
