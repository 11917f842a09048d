import {
  Refusal,
  build,
  refuse,
  type Diagnostic,
  type ReadOptions,
  type Reader,
  type Reading,
  type Source,
} from '@viab/ir';
import { readSource } from '@viab/syntax';
import { lower } from './lower/model.js';
import { findMachine } from './machine/find.js';
import { readDocument, stem } from './resolve/document.js';
import { checkDocument } from './types/paragraphs.js';
import { viewOf } from './view.js';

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
  const { setSize = 2, minInt: min = -1n, maxInt: max = 3n, lintOnly, init } = options;

  const name = stem(source.path);
  const specification = checkDocument(readDocument(source, options.searchPath ?? []));
  const { warnings } = specification;
  const linted = (structure: readonly string[], diagnostics: readonly Diagnostic[]): Reading => {
    const model = build.model({ name });
    return { model, view: viewOf({ model, state: [], steps: [], notes: [] }, structure), diagnostics };
  };
  try {
    const machine = findMachine(specification, init, { source, start: 0, end: 0 });
    const diagnostics = [...warnings, ...machine.warnings];
    if (lintOnly) return linted(machine.structure, diagnostics);
    const lowered = lower(specification, machine, { name, setSize, window: { min, max } });
    return {
      model: lowered.model,
      view: viewOf(lowered, machine.structure),
      diagnostics: [...diagnostics, ...lowered.notes],
    };
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    if (!lintOnly || init !== undefined) throw new Refusal([...cause.diagnostics, ...warnings]);
    // A specification is well-formed whether or not there is a machine in it.
    return linted(
      cause.diagnostics.map(({ message }) => `nothing to check: ${message}`),
      warnings,
    );
  }
}
