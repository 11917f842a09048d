import { refuse, type ReadOptions, type Reading, type Source } from '@viab/ir';
import { lowerProject } from './lower/model.js';
import { redefine } from './lower/settings.js';
import { Declarations } from './resolve/declarations.js';
import { instancesOf } from './resolve/instances.js';
import { Loader } from './resolve/loader.js';
import { Report } from './resolve/report.js';
import { bView } from './view.js';

/** Reads a machine from its text; the files that it names are looked for beside `source.path`. */
export function readMachine(source: Source, options: ReadOptions): Reading {
  const report = new Report();
  try {
    const instances = instancesOf(new Loader(source, options.searchPath ?? [], report), report);
    const defines = redefine(instances, options, report);
    const { model, bounds } = lowerProject(
      instances,
      new Declarations(instances, report),
      options,
      defines,
      report,
    );
    return { model, view: bView(model, bounds), diagnostics: report.warnings };
  } catch (cause) {
    if (!(cause instanceof RangeError && /call stack/.test(cause.message))) throw cause;
    return refuse(
      'V002',
      'the text is nested too deeply',
      { source, start: 0, end: 0 },
      'split the longest chain of operators',
    );
  }
}
