import { expect, test } from 'vitest';
import { messageLines } from './messages.js';

const event = (process: string, direction: 'send' | 'receive', text: string) => ({
  process,
  location: '',
  statement: '',
  message: { direction, channel: 'c', text },
});

test('a receive is joined to the oldest like send', () => {
  const steps = [
    [],
    [event('left', 'send', 'ping')],
    [event('right', 'send', 'ping')],
    [event('right', 'receive', 'ping')],
    [event('right', 'send', 'pong'), event('left', 'receive', 'pong')],
  ];
  expect(messageLines(steps.map((events) => ({ events, state: {} })))).toEqual([
    'messages:',
    '  steps  left   right',
    '   1..3  o----->|       c: ping',
    '    2..  |      o       c: ping  (not received)',
    '      4  |<-----o       c: pong',
  ]);
});
