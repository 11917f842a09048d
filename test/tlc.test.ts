import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { processesWith, until } from './support/processes.js';
import { hasTool } from './support/tools.js';
import { inFolder, viab } from './support/viab.js';

/** Halves the cost of a short run. */
const QUICK_JAVA = { JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC' };

const machine = (clauses: string, operations: string, initially = 'n := 0') =>
  `MACHINE M ${clauses.includes('INVARIANT') ? '' : 'INVARIANT n : INTEGER'} ${clauses}
   VARIABLES n INITIALISATION ${initially} OPERATIONS ${operations} END`;
const UP = 'up(by) = SELECT by : 1..2 & n < 4 THEN n := n + by END';
const ROUND = 'round = n := n mod 3 + 1';
const ENDLESS = { 'M.mch': machine('', 'up(by) = SELECT by : 1..9 THEN n := n + by END') };

async function report(cwd: string, ...args: string[]) {
  const { stdout, exitCode } = await viab([...args, '--json'], { cwd, env: QUICK_JAVA });
  return { ...JSON.parse(String(stdout)), exitCode };
}

describe('without the tools', () => {
  test.each([
    ['Java', { PATH: '', JAVA_HOME: '' }, /X001.*\nhelp: install Java/],
    ['TLC', { JAVA_HOME: '.', TLA2TOOLS_JAR: 'absent.jar' }, /X002.*absent.jar.*\nhelp: download/],
  ])('missing %s gives status 4 and the way to get it', (_, env, message) =>
    inFolder(ENDLESS, async (cwd) => {
      mkdirSync(join(cwd, 'bin'));
      writeFileSync(join(cwd, 'bin/java'), '', { mode: 0o755 });
      const { exitCode, stderr } = await viab(['check', 'M.mch', '--engine', 'tlc'], { cwd, env });
      expect([exitCode, stderr]).toEqual([4, expect.stringMatching(message)]);
    }),
  );

  test('doctor says what is missing', async () => {
    const { exitCode, stdout } = await viab(['doctor'], { env: { PATH: '', JAVA_HOME: '' } });
    expect([exitCode, stdout]).toEqual([0, expect.stringContaining('java (runs TLC): missing')]);
  });
});

describe.skipIf(!hasTool('tlc'))('with the real TLC', () => {
  test.concurrent.each([
    ['ok', machine('', ROUND)],
    ['invariant', machine('INVARIANT n : 0..4', UP)],
    ['invariant', machine('INVARIANT n : 1..4', UP)],
    ['deadlock', machine('', UP)],
    ['goal', machine('DEFINITIONS GOAL == n = 2', ROUND)],
    ['assertion', machine('', 'up = ASSERT n < 2 THEN n := n + 1 END')],
    ['well-definedness', machine('', 'down = n := 2 / n - 1', 'n := 2')],
    ['well-definedness', machine('', ROUND, 'n := max({})')],
    ['assumption', machine('CONSTANTS c PROPERTIES c : 1..3 & c > 3', ROUND)],
    ['temporal', machine('DEFINITIONS ASSERT_LTL == "G F {n = 0}"', ROUND)],
  ])('case %# is %s, as with the built-in engine', (verdict, text) =>
    inFolder({ 'M.mch': text }, async (cwd) => {
      const [own, tlc] = [
        await report(cwd, 'check', 'M.mch'),
        await report(cwd, 'check', 'M.mch', '--engine', 'tlc'),
      ];
      expect([own.verdict, tlc.verdict]).toEqual([verdict, verdict]);
      if (verdict === 'ok') expect(tlc).toMatchObject({ states: own.states, transitions: own.transitions });
      else if (verdict === 'temporal') expect(tlc.trace.at(-1).state).toEqual(tlc.trace[tlc.loop].state);
      else expect(tlc.trace?.length).toBe(own.trace?.length);
      expect(readdirSync(cwd)).toEqual(['M.mch']);
    }),
  );

  test.concurrent("a limit of TLC's is no verdict on the model", () =>
    inFolder({ 'M.mch': machine('', 'grow = n := n * 100000', 'n := 1') }, async (cwd) => {
      const { verdict, diagnostics } = await report(cwd, 'check', 'M.mch', '--engine', 'tlc');
      expect([verdict, diagnostics[0].message]).toEqual(['incomplete', expect.stringContaining('Overflow')]);
    }),
  );

  test.concurrent('running out of memory is incomplete', () =>
    inFolder(
      { 'M.mch': machine('INVARIANT n : POW(POW(INTEGER))', 'fill = n := POW(1..19)', 'n := {}') },
      async (cwd) => {
        const { verdict, diagnostics } = await report(
          cwd,
          'check',
          'M.mch',
          '--engine',
          'tlc',
          '--heap',
          '16m',
        );
        expect([verdict, diagnostics[0].message]).toEqual([
          'incomplete',
          expect.stringContaining('out of memory'),
        ]);
      },
    ),
  );

  test.concurrent('a jar that is not TLC gives status 4', () =>
    inFolder({ ...ENDLESS, 'other.jar': 'text' }, async (cwd) => {
      const found = await report(cwd, 'check', 'M.mch', '--engine', 'tlc', '--tlc-jar', 'other.jar');
      expect(found).toMatchObject({ exitCode: 4, diagnostics: [{ code: 'X003' }] });
    }),
  );

  test.concurrent.each(['SIGINT', 'SIGTERM', 'a time limit'] as const)(
    '%s leaves no process and no file',
    (ending) =>
      inFolder(ENDLESS, async (cwd) => {
        const TMPDIR = join(cwd, 'scratch with $paces; &');
        mkdirSync(TMPDIR);
        const limit = ending === 'a time limit' ? ['--timeout', '3'] : [];
        const run = viab(['check', 'M.mch', '--engine', 'tlc', '--json', ...limit], {
          cwd,
          env: { ...QUICK_JAVA, TMPDIR },
        });
        await until(async () => (await processesWith(TMPDIR)).length > 0);
        expect(readdirSync(TMPDIR)).toHaveLength(1);
        if (ending !== 'a time limit') run.kill(ending);
        const { exitCode, stdout } = await run;
        expect([exitCode, JSON.parse(String(stdout)).verdict]).toEqual([3, 'incomplete']);
        expect([await processesWith(TMPDIR), readdirSync(TMPDIR)]).toEqual([[], []]);
      }),
  );

  test.concurrent('doctor gives the version', async () => {
    const { tools } = await report('.', 'doctor');
    expect(tools).toContainEqual(
      expect.objectContaining({ name: 'tlc', version: expect.stringMatching(/^\d/) }),
    );
  });

  const QUEUE = `---- MODULE Queue ----
EXTENDS Naturals, Sequences
CONSTANT Clients
VARIABLES waiting, served
Init == waiting = <<>> /\\ served = [c \\in Clients |-> {}]
Ask(c) == Len(waiting) < 2 /\\ waiting' = Append(waiting, [from |-> c, note |-> "a \\"b\\""]) /\\ UNCHANGED served
Serve == waiting # <<>> /\\ waiting' = Tail(waiting) /\\ served' = [served EXCEPT ![Head(waiting).from] = 1..Len(waiting)]
Next == Serve \\/ \\E c \\in Clients : Ask(c)
Spec == Init /\\ [][Next]_<<waiting, served>> /\\ WF_<<waiting, served>>(Next)
Few == \\A c \\in Clients : 2 \\notin served[c]
All == \\A c \\in Clients : <>(served[c] # {})
====`;

  /** Runs TLC as a user would, and replays both of the traces that it gives. */
  async function replays(cwd: string, module: string, model: string, ...flags: string[]) {
    const tlc = ['tlc2.TLC', '-noGenerateSpecTE', '-dumpTrace', 'json', 'trace.json', ...flags, module];
    const java = [`-Djava.io.tmpdir=${cwd}`, `-Duser.home=${cwd}`, '-cp', process.env.TLA2TOOLS_JAR!];
    await execa('java', [...java, ...tlc], {
      cwd,
      env: QUICK_JAVA,
      reject: false,
      stdout: { file: join(cwd, 'trace.txt') },
    });
    return [
      await report(cwd, 'replay', model, 'trace.txt'),
      await report(cwd, 'replay', model, 'trace.json'),
    ];
  }
  const NO_STATISTICS = { '.tlaplus/esc.txt': 'NO_STATISTICS\n' };

  test.concurrent.each([
    ['invariant', 'INVARIANT Few', ['-difftrace']],
    ['temporal', 'PROPERTY All', ['-tool']],
  ])("TLC's own %s traces of a TLA+ source replay", (verdict, property, flags) => {
    const files = {
      'Queue.tla': QUEUE,
      'Queue.cfg': `SPECIFICATION Spec CONSTANT Clients = {a, b} ${property}`,
    };
    return inFolder({ ...files, ...NO_STATISTICS }, async (cwd) => {
      expect(await replays(cwd, 'Queue', 'Queue.tla', ...flags)).toMatchObject([{ verdict }, { verdict }]);
    });
  });

  test.concurrent("TLC's traces of a translation replay on its source, with the parameters", () =>
    inFolder({ 'M.mch': machine('INVARIANT n : 0..1', UP), ...NO_STATISTICS }, async (cwd) => {
      await viab(['translate', 'M.mch', '--to', 'tla', '--out', '.'], { cwd });
      const expected = { verdict: 'invariant', trace: [{}, { operation: 'up', parameters: { by: '2' } }] };
      expect(await replays(cwd, 'M', 'M.mch')).toMatchObject([expected, expected]);
    }),
  );
});
