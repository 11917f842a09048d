import type { Model, Translation } from '@viab/ir';
import { seal } from './output.js';
import { writerFor } from './targets.js';

/** The files of the model in the target language, each with its checksum. Nothing is written to disk. */
export async function translate(model: Model, target: string): Promise<Translation> {
  const translation = (await writerFor(target))(model);
  return {
    ...translation,
    files: translation.files.map(({ name, text }) => ({ name, text: seal(name, text) })),
  };
}
