import { Refusal, build, refuse, type ReadOptions, type Reader, type Reading, type Source } from '@viab/ir';
import { readSource } from '@viab/syntax';
import { lower } from './lower/model.js';
import { findMachine } from './machine/find.js';
import { readDocument, stem } from './resolve/document.js';
import { checkDocument } from './types/paragraphs.js';
import { viewOf } from './view.js';

const MAX_SET_SIZE = 100_000;

export const read: Reader = (path, options) => translate(readSource(path), options);

export function translate(source: Source, options: ReadOptions): Reading {
  try {
    return readMachine(source, options);
  } catch (cause) {
    if (!(cause instanceof RangeError && /call stack/.test(cause.message))) throw cause;
    return refuse('V002', 'the text is nested too deeply', { source, start: 0, end: 0 });
  }
}

function readMachine(source: Source, options: ReadOptions): Reading {
  const { setSize = 2, minInt: min = -1n, maxInt: max = 3n } = options;
  if (setSize > MAX_SET_SIZE)
    refuse('Z040', `a given set may have at most ${MAX_SET_SIZE} members, not ${setSize}`);
  const name = stem(source.path);
  const specification = checkDocument(readDocument(source, options.searchPath ?? []));
  try {
    const machine = findMachine(specification, options.init, { source, start: 0, end: 0 });
    const lowered = lower(specification, machine, { name, setSize, window: { min, max } });
    const diagnostics = [...specification.warnings, ...machine.warnings, ...lowered.notes];
    return { model: lowered.model, view: viewOf(lowered, machine.structure), diagnostics };
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    if (!options.lintOnly || options.init !== undefined)
      throw new Refusal([...cause.diagnostics, ...specification.warnings]);
    // A specification is well-formed whether or not there is a machine in it.
    const model = build.model({ name });
    const structure = cause.diagnostics.map(({ message }) => `nothing to check: ${message}`);
    return {
      model,
      view: viewOf({ model, state: [], steps: [], notes: [] }, structure),
      diagnostics: specification.warnings,
    };
  }
}
