import { expect, test } from 'vitest';
import { seen } from './support/processes.js';
import { inFolder, viab } from './support/viab.js';

const counter = (invariant: string) =>
  `MACHINE M VARIABLES n INVARIANT n : NATURAL & ${invariant} INITIALISATION n := 0 OPERATIONS up = n := n + 1 END`;

/** Slow enough in each state that it does not fill the memory. */
const ENDLESS = { 'M.mch': counter('!k.(k : 1..20000 => (n + k) mod 7 < 7)') };

const recursing = (body: string) => ({
  'M.mch': `MACHINE M DEFINITIONS /*@definition */ depth(k) == ${body}
    VARIABLES n INVARIANT n : INTEGER & depth(n) = n INITIALISATION n := 50000 OPERATIONS idle = skip END`,
});

test.concurrent('Ctrl-C reports what was covered, after progress on standard error', () =>
  inFolder(ENDLESS, async (cwd) => {
    const run = viab(['check', 'M.mch', '--json'], { cwd });
    await seen(run.stderr!, 'states');
    run.kill('SIGINT');
    const { exitCode, stdout } = await run;
    const { verdict, states } = JSON.parse(String(stdout));
    expect([exitCode, verdict, states > 0]).toEqual([3, 'incomplete', true]);
  }),
);

test.concurrent('a time limit gives incomplete', () =>
  inFolder(ENDLESS, async (cwd) => {
    const result = await viab(['check', 'M.mch', '--timeout', '0.2'], { cwd });
    expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('time limit') });
  }),
);

test.concurrent('deep recursion gets a deep stack', () =>
  inFolder(recursing('IF k = 0 THEN 0 ELSE 1 + depth(k - 1) END'), async (cwd) => {
    expect(await viab(['check', 'M.mch'], { cwd })).toMatchObject({ exitCode: 0, stderr: '' });
  }),
);

test.concurrent('endless recursion gets a message and no stack trace', () =>
  inFolder(recursing('1 + depth(k + 1)'), async (cwd) => {
    const { exitCode, stderr } = await viab(['check', 'M.mch'], { cwd });
    expect(exitCode).toBe(2);
    expect(stderr).toContain('error[V016]');
    expect(stderr).not.toContain('    at ');
  }),
);

test.concurrent('a closed pipe changes neither the exit status nor standard error', () =>
  inFolder({ 'M.mch': counter('n < 20000') }, async (cwd) => {
    const run = viab(['check', 'M.mch', '--json'], { cwd });
    run.stdout!.once('data', () => run.stdout!.destroy());
    expect(await run).toMatchObject({ exitCode: 1, stderr: '' });
  }),
);
