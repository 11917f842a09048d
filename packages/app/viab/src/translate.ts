import type { Reading, Translation } from '@viab/ir';
import { seal } from './output.js';
import { writerFor } from './targets.js';

/** The files of each of the source's models in the target language, with their checksums. Nothing is written to disk. */
export async function translate(reading: Reading, target: string): Promise<Translation> {
  const write = await writerFor(target);
  const parts = [reading, ...(reading.others ?? [])].map(({ model }) => write(model));
  return {
    files: parts.flatMap((part) => part.files).map(({ name, text }) => ({ name, text: seal(name, text) })),
    entries: parts.flatMap((part) => part.entries),
    diagnostics: parts.flatMap((part) => part.diagnostics),
  };
}
