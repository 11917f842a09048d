import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { execa, type Options } from 'execa';

export const ROOT = resolve(import.meta.dirname, '../..');

/** Runs the built program; a non-zero exit status is a result like any other. */
export function viab(args: readonly string[], options: Options = {}) {
  return execa(process.execPath, [join(ROOT, 'dist/viab.js'), ...args], {
    reject: false,
    stripFinalNewline: false,
    timeout: 100_000,
    ...options,
  });
}

export function writeAll(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Runs the action in a new folder that holds these files, and removes the folder. */
export async function inFolder<T>(files: Record<string, string>, action: (folder: string) => T | Promise<T>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'viab-test-')));
  try {
    writeAll(folder, files);
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
