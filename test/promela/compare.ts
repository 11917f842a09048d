// Compares viab with real Spin on one model: verdicts, state counts, and the replay of Spin's trails.
import { join } from 'node:path';
import { readStatements } from '@viab/front-promela';
import type { Selection } from '@viab/ir';
import { replaySpin } from '@viab/spin';
import { inFolder } from '../support/viab.js';
import { checkFile } from './check.js';
import { UNOPTIMISED, buildPan, runPan, trailText, type PanResult } from './pan.js';
import type { Aim } from './random-program.js';

const FILE = 'model.pml';
const MAX_STATES = 50_000;

interface Run {
  readonly flags: string[];
  readonly selection: Selection;
}

const CYCLES = { deadlock: false };
const SAFETY = { temporal: false };
const cycles = (flag: string, selection: Selection): Run[] => [
  { flags: [flag, '-E'], selection },
  { flags: [flag, '-E', '-f'], selection: { ...selection, weakFairness: true } },
];

/** Each kind of error gets a search of its own, as the two tools may meet them in different orders. */
const PLANS: Record<Aim, { cc: string[]; runs: Run[] }> = {
  safety: {
    cc: ['-DSAFETY', '-DNOCLAIM'],
    runs: [
      { flags: ['-E'], selection: { ...SAFETY, deadlock: false } },
      { flags: ['-A'], selection: { ...SAFETY, assertions: false } },
      { flags: ['-A', '-E'], selection: { ...SAFETY, assertions: false, deadlock: false } },
    ],
  },
  ltl: { cc: [], runs: cycles('-a', CYCLES) },
  accept: { cc: [], runs: cycles('-a', CYCLES) },
  progress: { cc: ['-DNP'], runs: cycles('-l', { ...CYCLES, nonProgress: true }) },
};

/** The differences, or nothing if Spin refuses the model or it is too large. Optimised, Spin has other counts. */
export function compareWithSpin(text: string, aim: Aim, isOptimised = false): Promise<string[] | undefined> {
  return inFolder({ [FILE]: text }, async (folder) => {
    const path = join(folder, FILE);
    const spinFlags = isOptimised ? ['-o2'] : UNOPTIMISED;
    if (!(await buildPan(folder, FILE, spinFlags, PLANS[aim].cc))) return undefined;
    const differences: string[] = [];
    for (const { flags, selection } of PLANS[aim].runs) {
      const pan = await runPan(folder, FILE, flags);
      if (pan.verdict === 'unknown' || pan.states > MAX_STATES) return undefined;
      const wanted = verdictFor(pan, aim);
      const own = checkFile(path, { selection, nonProgress: selection.nonProgress }, MAX_STATES);
      if (own.verdict === 'incomplete' && own.states >= MAX_STATES) return undefined;
      // pan -A walks on past a bad index, into other variables' memory.
      if (selection.assertions === false && own.verdict === 'assertion') break;
      const differ = (what: string, found: unknown, expected: unknown) =>
        found !== expected &&
        differences.push(`pan ${flags.join(' ')}: ${what} is ${found}, not ${expected} (${pan.error})`);
      differ('the verdict', own.verdict, wanted);
      if (aim === 'safety' && !isOptimised && own.verdict === 'ok' && wanted === 'ok')
        differ('the count', own.states, pan.states);
      if (!pan.trail) continue;
      // Spin's own replay stops at a failed assertion, whatever pan was told.
      const texts = selection.assertions === false ? [] : [await trailText(folder, FILE, spinFlags)];
      for (const [i, trail] of [pan.trail, ...texts].entries()) {
        const read = (claimRuns: boolean) => readStatements(path, { selection }, claimRuns);
        const { verdict, diagnostics } = replaySpin({ path: 'trail', text: trail }, read, selection);
        differ(`the replay of the ${i ? 'text' : 'trail'} (${diagnostics.at(-1)?.message})`, verdict, wanted);
      }
    }
    return differences;
  });
}

/** Spin words the violation of a safety formula as a failed assertion of its claim. */
const verdictFor = ({ verdict, error }: PanResult, aim: Aim) =>
  aim === 'ltl' && error?.startsWith('assertion violated  !(') ? 'temporal' : verdict;
