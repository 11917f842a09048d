import type { Progress } from '@viab/explore';
import { refuse, warning, type Diagnostic, type Model, type Outcome } from '@viab/ir';

export interface CheckOptions {
  /** `explicit`, the built-in checker, unless given. */
  readonly engine?: string;
  /** Past either limit the verdict is `incomplete`. */
  readonly maxStates?: number;
  readonly timeLimitSeconds?: number;
  readonly workers?: number;
  /** Ctrl-C ends the search as `incomplete`, where otherwise it ends the process. */
  readonly interruptible?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

type Engine = (model: Model, options: CheckOptions) => Promise<Outcome>;

async function explicit(model: Model, options: CheckOptions): Promise<Outcome> {
  const { check } = await import('@viab/temporal');
  const outcome = check(model, options);
  const notes: Diagnostic[] =
    (options.workers ?? 1) > 1
      ? [warning('V014', '--workers has no effect: the explicit engine searches on one thread')]
      : [];
  return { ...outcome, diagnostics: [...outcome.diagnostics, ...notes] };
}

/** A row with no `run` is recognised but not built. */
export const ENGINES: readonly { readonly name: string; readonly run?: Engine }[] = [
  { name: 'explicit', run: explicit },
  { name: 'tlc' },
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
