// Shows how the cost of checking liveness grows with the states and with the fairness conditions.
// Usage: npm run build && node test/benchmarks/temporal-scaling.mjs
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { URL, fileURLToPath } from 'node:url';

const VIAB = fileURLToPath(new URL('../../dist/viab.js', import.meta.url));
const RUNS = 3;
const REPORT_USAGE = `data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))`;

/** A clock with a dial that can be turned at any time. It is one component, and the property holds. */
const machine = (ticks, positions, property) => `MACHINE Clock
DEFINITIONS ${property}
VARIABLES time, dial
INVARIANT time : NATURAL & dial : NATURAL
INITIALISATION time, dial := 0, 0
OPERATIONS
  tick = SELECT dial = 0 THEN time := (time + 1) mod ${ticks} END;
  turn(from) = PRE from = dial THEN dial := (dial + 1) mod ${positions} END;
  idle = skip
END`;

const liveness = (positions) =>
  `ASSERT_LTL == "SF(tick) & !i.({i : 0..${positions - 1}} => SF(turn(i))) => G({time = 1} => F {time = 0})"`;

const folder = mkdtempSync(join(tmpdir(), 'viab-benchmark-'));

/** The least processor time and peak memory of some runs. */
function measure(ticks, positions, property) {
  const file = join(folder, 'Clock.mch');
  writeFileSync(file, machine(ticks, positions, property));
  const usages = Array.from({ length: RUNS }, () => {
    const run = spawnSync(process.execPath, ['--import', REPORT_USAGE, VIAB, 'check', file, '--json'], {
      encoding: 'utf8',
    });
    const { verdict, states } = JSON.parse(run.stdout);
    if (verdict !== 'ok' || states !== ticks * positions) throw new Error(`a wrong answer: ${run.stdout}`);
    return JSON.parse(run.stderr.trim().split('\n').at(-1));
  });
  return {
    seconds: Math.min(...usages.map((usage) => (usage.userCPUTime + usage.systemCPUTime) / 1e6)),
    megabytes: Math.min(...usages.map((usage) => usage.maxRSS / 1024)),
  };
}

/** Costs are those above a run on the smallest model, which is nearly all start-up. */
function series(title, sizes, run) {
  const base = measure(2, 2, liveness(2));
  console.log(`\n${title} (start-up: ${base.seconds.toFixed(2)} s, ${base.megabytes.toFixed(0)} MB)`);
  let before;
  for (const size of sizes) {
    const { seconds, megabytes } = run(size);
    const cost = { seconds: seconds - base.seconds, megabytes: megabytes - base.megabytes };
    const growth = (key) => (before ? ` (x${(cost[key] / before[key]).toFixed(1)})` : '');
    console.log(
      `${String(size).padStart(9)}  ${cost.seconds.toFixed(2)} s${growth('seconds')}  ${cost.megabytes.toFixed(0)} MB${growth('megabytes')}`,
    );
    before = cost;
  }
}

try {
  const states = [10_000, 100_000, 1_000_000];
  series('LTL with 11 strong fairness conditions, by states', states, (size) =>
    measure(size / 10, 10, liveness(10)),
  );
  series('CTL, by states', states, (size) => measure(size / 10, 10, 'ASSERT_CTL == "AG EF {time = 0}"'));
  series('LTL on 20,000 states, by strong fairness conditions', [10, 100, 1000], (size) =>
    measure(20_000 / size, size, liveness(size)),
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
