import { describe, expect, it } from 'vitest';
import { ROOT, inFolder, viab } from './support/viab.js';

async function roundtrip(args: string[], cwd: string) {
  const { totals, trips } = JSON.parse(
    (await viab(['roundtrip', ...args, '--json'], { cwd })).stdout as string,
  );
  expect(trips.filter(({ result }) => result === 'different')).toEqual([]);
  return totals;
}

describe('round trips find no difference', () => {
  it('in the fixtures', async () => {
    const totals = await roundtrip(['fixtures', '--max-states', '40'], ROOT);
    expect(totals.same).toBeGreaterThan(50);
  });

  it('in random models', async () => {
    const totals = await inFolder({}, (folder) => roundtrip(['--random', '15', '--seed', '1'], folder));
    expect(totals.same).toBeGreaterThan(22);
  });
});
