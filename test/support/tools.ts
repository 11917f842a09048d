import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const runs = (program: string, ...args: string[]) => spawnSync(program, args).status === 0;

const PROBES: Record<string, () => boolean> = {
  tlc: () => existsSync(process.env.TLA2TOOLS_JAR ?? '') && runs('java', '-version'),
  alloy: () => existsSync(process.env.ALLOY_JAR ?? '') && runs('java', '-version'),
  cadical: () => runs('cadical', '--version'),
  spin: () => runs('spin', '-V') && runs('cc', '--version'),
};

/** Whether a real external tool is there to test against. */
export const hasTool = (name: string): boolean => PROBES[name]();
