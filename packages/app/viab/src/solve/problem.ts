import { defineSymbolicConstants } from '@viab/analysis';
import { AssertionFailed, IllDefined, build, error, refuse, warning, type Diagnostic, type Model, type Reading, type Verdict } from '@viab/ir';
import { solve, type Answer, type Problem, type SolveOptions } from '@viab/solve';

export type Part = Pick<Reading, 'model' | 'view'>;

/** The constants that have a finite value are the unknowns. */
export function problemOf(source: Model): Problem {
  const model = source.question ? source : defineSymbolicConstants(source).model;
  const predicate = build.and(model.assumptions.map((claim) => claim.predicate), model.question && model.span);
  return { signature: model, unknowns: model.constants, predicate };
}

export interface Attempt extends Pick<Answer, 'solutions'> {
  readonly ending: Answer['ending'] | Extract<Verdict, 'well-definedness' | 'assertion'>;
  readonly diagnostics: readonly Diagnostic[];
}

export function attempt(model: Model, options: SolveOptions): Attempt {
  try {
    const { solutions, ending, reason } = solve(problemOf(model), options);
    const about = model.question ? `${model.question.name} is undecided: ` : '';
    const span = ending === 'time' && model.question ? model.span : reason?.span;
    return { solutions, ending, diagnostics: reason ? [warning(ending === 'time' ? 'S010' : 'S011', about + reason.message, span, reason.help)] : [] };
  } catch (cause) {
    if (!(cause instanceof IllDefined || cause instanceof AssertionFailed)) throw cause;
    const ending = cause instanceof IllDefined ? 'well-definedness' : 'assertion';
    return { solutions: [], ending, diagnostics: [error('S012', cause.message, cause.span)] };
  }
}

/** The file's models, or those of the command with this name or number. */
export function partsOf(reading: Reading, command?: string): Part[] {
  const all = [reading, ...(reading.others ?? [])];
  if (command === undefined) return all;
  const chosen = all.filter(({ model }, i) => model.question && [model.question.name, String(i + 1)].includes(command));
  const names = all.flatMap(({ model }, i) => (model.question ? `${i + 1} ${model.question.name}` : []));
  if (chosen.length === 0) refuse('S003', `there is no command \`${command}\``, undefined, `the file has ${names.join(', ') || 'none'}`);
  return chosen;
}
