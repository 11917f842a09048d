import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { read } from '@viab/front-promela';
import { selectProperties, validate, type ReadOptions } from '@viab/ir';
import { check } from '@viab/temporal';
import { writeAll } from '../support/viab.js';

export function checkFile(path: string, options: ReadOptions = {}, maxStates?: number) {
  const { model, view, diagnostics } = read(path, options);
  validate(model);
  const { weakFairness, nonProgress } = options;
  const outcome = check(selectProperties(model, { weakFairness, nonProgress, ...options.selection }), {
    maxStates,
  });
  return { ...outcome, model, view, warnings: diagnostics };
}

/** Checks a model that is given as text, with any files that it includes. */
export function checkText(text: string, options: ReadOptions = {}, files: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'viab-test-'));
  try {
    writeAll(folder, { 'model.pml': text, ...files });
    return checkFile(join(folder, 'model.pml'), options);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
