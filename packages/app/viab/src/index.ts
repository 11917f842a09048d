import { Refusal, refuse } from '@viab/ir';
import type { CheckOptions, Diagnostic, LoadOptions, Report, Specification, Translation } from './api.js';
import { engineFor } from './engines.js';
import { load as loadModel, type Loaded } from './load.js';
import { showDiagnostic } from './report/diagnostics.js';
import { plainDiagnostic, plainReport } from './report/json.js';
import { reportOf } from './report/report.js';
import { translate as translateModel } from './translate.js';

export type * from './api.js';

/** Bad or unsupported input, or a missing external tool. */
export class ViabError extends Error {
  override readonly name = 'ViabError';

  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(message);
  }
}

const models = new WeakMap<Specification, Loaded>();

function modelOf(specification: Specification): Loaded {
  const loaded = models.get(specification);
  if (!loaded) throw new TypeError('expected a specification that load() returned');
  return loaded;
}

async function published<T>(action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const message = cause.diagnostics.map((diagnostic) => showDiagnostic(diagnostic)).join('\n');
    throw new ViabError(message.trimEnd(), cause.diagnostics.map(plainDiagnostic));
  }
}

/** Parses, resolves and type-checks a file of any language that viab reads. */
export function load(path: string, options: LoadOptions = {}): Promise<Specification> {
  return published(async () => {
    const loaded = await loadModel(path, options);
    const { model, language, diagnostics } = loaded;
    const specification = { name: model.name, language, warnings: diagnostics.map(plainDiagnostic) };
    models.set(specification, loaded);
    return specification;
  });
}

/** Checks all that the model states. The built-in engine keeps the thread until it is done. */
export function check(specification: Specification, options: CheckOptions = {}): Promise<Report> {
  return published(async () => {
    const loaded = modelOf(specification);
    if (loaded.model.question) {
      const { timeLimitSeconds, ...others } = options;
      const idle = Object.entries(others).find(([, value]) => value !== undefined);
      if (idle) refuse('V013', `${idle[0]} has no effect on Alloy commands`);
      return plainReport(
        (await import('./solve/questions.js')).answerQuestions(loaded, { timeLimitSeconds }),
      ) as Report;
    }
    return plainReport(reportOf(await engineFor(options.engine)(loaded, options), loaded));
  });
}

/** Gives the text of the files, and writes nothing. */
export function translate(specification: Specification, target: 'b' | 'tla'): Promise<Translation> {
  return published(async () => {
    const { files, entries, diagnostics } = await translateModel(modelOf(specification), target);
    return { files, entries, diagnostics: diagnostics.map(plainDiagnostic) };
  });
}

/** Replays the trace in a file, whose format is recognised by content. */
export function replay(specification: Specification, tracePath: string): Promise<Report> {
  return published(async () => {
    const loaded = modelOf(specification);
    return plainReport((await (await import('./replay.js')).replay(loaded, tracePath)).report);
  });
}
