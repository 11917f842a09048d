import { refuse, type Writer } from '@viab/ir';

interface Target {
  readonly name: string;
  readonly title: string;
  /** Absent for a target that is recognised but not written. */
  readonly load?: () => Promise<{ write: Writer }>;
}

export const TARGETS: readonly Target[] = [
  { name: 'b', title: 'B', load: () => import('@viab/back-b') },
  { name: 'tla', title: 'TLA+', load: () => import('@viab/back-tla') },
  { name: 'cspm', title: 'CSP-M' },
  { name: 'cspb', title: 'CSP‖B' },
  { name: 'ts', title: 'TypeScript' },
];

export async function writerFor(name: string): Promise<Writer> {
  const target = TARGETS.find((row) => row.name === name);
  if (target?.load) return (await target.load()).write;
  const written = TARGETS.filter((row) => row.load).map((row) => row.name);
  const problem = target
    ? `this version of viab does not write ${target.title}`
    : `there is no target \`${name}\``;
  return refuse('V012', problem, undefined, `use --to ${written.join('|')}`);
}
