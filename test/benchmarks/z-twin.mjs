// Checks Z models beside the same models written in B, and fails if Z takes over 1.5 times as long.
// Usage: npm run build && node test/benchmarks/z-twin.mjs [RUNS]
import { spawnSync } from 'node:child_process';
import { URL, fileURLToPath } from 'node:url';

const at = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const RUNS = Number(process.argv[2] ?? 3);
const MAX_RATIO = 1.5;
const REPORT_USAGE = `data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))`;

const TWINS = [
  { name: 'queue', setSize: 8 },
  { name: 'stock', setSize: 6 },
];

function run(file, setSize) {
  const args = [
    '--import',
    REPORT_USAGE,
    at('dist/viab.js'),
    'check',
    at(file),
    '--set-size',
    `${setSize}`,
    '--json',
  ];
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  const { verdict, states, transitions } = JSON.parse(stdout);
  if (verdict !== 'ok') throw new Error(`${file}: ${stdout}`);
  const { userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1));
  return {
    size: `${states} states, ${transitions} transitions`,
    seconds: (userCPUTime + systemCPUTime) / 1e6,
  };
}

for (const { name, setSize } of TWINS) {
  const pairs = Array.from({ length: RUNS }, () =>
    ['tex', 'mch'].map((extension) => run(`fixtures/z/twins/${name}.${extension}`, setSize)),
  );
  const [{ size }, twin] = pairs[0];
  if (size !== twin.size) throw new Error(`${name}: Z has ${size}, and B has ${twin.size}`);
  const [z, b] = [0, 1].map((side) => Math.min(...pairs.map((pair) => pair[side].seconds)));
  console.log(
    `${name}: ${size}; processor time ${z.toFixed(2)} s in Z, ${b.toFixed(2)} s in B; ratio ${(z / b).toFixed(2)}`,
  );
  if (z / b > MAX_RATIO) process.exitCode = 1;
}
