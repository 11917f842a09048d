import type { Progress } from '@viab/explore';
import { refuse, warning, type Outcome } from '@viab/ir';
import { holdingSignals } from './interruption.js';
import type { Loaded } from './load.js';
import { subjectOf } from './subject.js';
import type { CheckOptions } from './api.js';

export interface EngineOptions extends CheckOptions {
  /** Ctrl-C ends the search as `incomplete`, where otherwise it ends the process. */
  readonly interruptible?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

type Engine = (loaded: Loaded, options: EngineOptions) => Promise<Outcome>;

async function explicit({ model }: Loaded, options: EngineOptions): Promise<Outcome> {
  const idle = options.tlcJar === undefined ? options.heap && '--heap' : '--tlc-jar';
  if (idle) refuse('V013', `${idle} has no effect without --engine tlc`, undefined, 'leave it out');
  const outcome = (await import('@viab/temporal')).check(model, options);
  if ((options.workers ?? 1) === 1) return outcome;
  const note = warning('V014', '--workers has no effect: the explicit engine searches on one thread');
  return { ...outcome, diagnostics: [...outcome.diagnostics, note] };
}

async function tlc(loaded: Loaded, options: EngineOptions): Promise<Outcome> {
  const { checkWithTlc } = await import('@viab/tlc');
  const guard = options.interruptible ? holdingSignals : undefined;
  return checkWithTlc(subjectOf(loaded), { ...options, jar: options.tlcJar, guard });
}

/** A row with no `run` is recognised but not built. */
const ENGINES: readonly { readonly name: string; readonly run?: Engine }[] = [
  { name: 'explicit', run: explicit },
  { name: 'tlc', run: tlc },
  { name: 'fdr' },
  { name: 'ldd' },
  { name: 'bmc' },
  { name: 'kinduction' },
  { name: 'ic3' },
];

export function engineFor(name = 'explicit'): Engine {
  const engine = ENGINES.find((row) => row.name === name);
  if (engine?.run) return engine.run;
  const built = ENGINES.filter((row) => row.run).map((row) => row.name);
  const problem = engine ? `this version of viab has no ${name} engine` : `there is no engine \`${name}\``;
  return refuse('V012', problem, undefined, `use --engine ${built.join('|')}`);
}
