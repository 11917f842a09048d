import { defineSymbolicConstants } from '@viab/analysis';
import {
  IllDefined,
  build,
  error,
  refuse,
  warning,
  type Diagnostic,
  type Model,
  type Reading,
  type Verdict,
} from '@viab/ir';
import { solveEach, type Answer, type Outcome, type Problem, type SolveOptions } from '@viab/solve';

export type Part = Pick<Reading, 'model' | 'view'>;

/** The constants that have a finite value are the unknowns. */
export function problemOf(source: Model): Problem {
  const model = source.question ? source : defineSymbolicConstants(source).model;
  const predicate = build.and(
    model.assumptions.map((claim) => claim.predicate),
    model.question && model.span,
  );
  return { signature: model, unknowns: model.constants, predicate };
}

export interface Attempt extends Pick<Answer, 'solutions'> {
  readonly ending: Answer['ending'] | Extract<Verdict, 'well-definedness' | 'assertion'>;
  readonly diagnostics: readonly Diagnostic[];
}

function attemptOf({ question, span: whole }: Model, outcome: Outcome): Attempt {
  if (outcome instanceof Error) {
    const ending = outcome instanceof IllDefined ? 'well-definedness' : 'assertion';
    return { solutions: [], ending, diagnostics: [error('S012', outcome.message, outcome.span)] };
  }
  const { solutions, ending, reason } = outcome;
  if (!reason) return { solutions, ending, diagnostics: [] };
  const message = question ? `${question.name} is undecided: ${reason.message}` : reason.message;
  const span = ending === 'time' && question ? whole : reason.span;
  return {
    solutions,
    ending,
    diagnostics: [warning(ending === 'time' ? 'S010' : 'S011', message, span, reason.help)],
  };
}

export const attemptEach = (models: readonly Model[], options: SolveOptions): Attempt[] =>
  solveEach(models.map(problemOf), options).map((outcome, i) => attemptOf(models[i], outcome));

/** The file's models, or those of the command with this name or number. */
export function partsOf(reading: Reading, command?: string): Part[] {
  const all = [reading, ...(reading.others ?? [])];
  if (command === undefined) return all;
  const chosen = all.filter(
    ({ model }, i) => model.question && [model.question.name, String(i + 1)].includes(command),
  );
  const names = all.flatMap(({ model }, i) => (model.question ? `${i + 1} ${model.question.name}` : []));
  if (chosen.length === 0)
    refuse(
      'S003',
      `there is no command \`${command}\``,
      undefined,
      `the file has ${names.join(', ') || 'none'}`,
    );
  return chosen;
}
