// Runs real Spin and its verifier.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';

export interface PanResult {
  readonly verdict: 'ok' | 'assertion' | 'deadlock' | 'temporal' | 'unknown';
  readonly states: number;
  /** pan's own words for the error. */
  readonly error?: string;
  readonly trail?: string;
}

/** With these, Spin neither merges statements nor forgets variables. */
export const UNOPTIMISED = ['-o1', '-o2', '-o3'];

/** False if Spin or the C compiler refuses the model. */
export async function buildPan(folder: string, file: string, spinFlags: string[], ccFlags: string[]) {
  const options = { cwd: folder, reject: false, all: true, timeout: 60_000 } as const;
  const spin = await execa('spin', [...spinFlags, '-a', file], options);
  // Two of Spin's errors are only warnings.
  if (spin.exitCode !== 0 || /error[:,]/i.test(spin.all.replace(/.*(dubious use|placed incorrectly).*/g, '')))
    return false;
  return (
    (
      await execa(
        process.env.CC ?? 'cc',
        ['-O0', '-w', '-DNOREDUCE', '-DNFAIR=4', ...ccFlags, '-o', 'pan', 'pan.c'],
        options,
      )
    ).exitCode === 0
  );
}

function verdictOf(error: string | undefined): PanResult['verdict'] {
  if (error === undefined) return 'ok';
  if (error.startsWith('invalid end state')) return 'deadlock';
  return /cycle|accept stutter|end state in claim/.test(error) ? 'temporal' : 'assertion';
}

export async function runPan(folder: string, file: string, flags: string[]): Promise<PanResult> {
  const trailPath = join(folder, `${file}.trail`);
  rmSync(trailPath, { force: true });
  const { stdout } = await execa('./pan', ['-n', '-w16', '-m20000', ...flags], {
    cwd: folder,
    reject: false,
    timeout: 20_000,
  });
  const error = /^pan:\d+: (.*)/m.exec(stdout)?.[1];
  const states = Number(/(\d+) states, stored/.exec(stdout)?.[1]);
  const isSound = !Number.isNaN(states) && !/too small|VECTORSZ|too many processes/.test(stdout);
  const trail = existsSync(trailPath) ? readFileSync(trailPath, 'utf8') : undefined;
  return { verdict: isSound ? verdictOf(error) : 'unknown', states, error, trail };
}

/** What `spin -t -p` prints for the trail that pan wrote last. */
export async function trailText(folder: string, file: string, spinFlags: string[]) {
  return (
    await execa('spin', [...spinFlags, '-t', '-p', file], { cwd: folder, reject: false, timeout: 20_000 })
  ).stdout;
}
