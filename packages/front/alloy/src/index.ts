import { basename, extname } from 'node:path';
import { freshName, type Reader } from '@viab/ir';
import { lowerCommand } from './lower/command.js';
import { pastDepths } from './lower/time.js';
import { resolveSpecification } from './resolve/specification.js';
import { warningsOf } from './types/warnings.js';
import { viewOf } from './view.js';

/** Gives one model for each command. A file with none has `run Default {}`, as in Alloy. */
export const read: Reader = (path, { searchPath = [] }) => {
  const specification = resolveSpecification(path, searchPath);
  const pastDepth = pastDepths(specification);
  // Each name may become that of a file, on a system that ignores case.
  const taken = new Set<string>();
  const [first, ...others] = specification.commands.map((command) => {
    const base = `${basename(path, extname(path))}_${command.name}`
      .replace(/[^A-Za-z0-9]+/g, '_')
      .replace(/^(?![A-Za-z])/, 'M');
    const name = freshName(base, (candidate) => taken.has(candidate.toLowerCase()));
    taken.add(name.toLowerCase());
    const lowered = lowerCommand(specification, command, name, pastDepth);
    return { model: lowered.model, view: viewOf(lowered) };
  });
  return { ...first, others, diagnostics: warningsOf(specification) };
};
