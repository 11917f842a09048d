import { Undecided, error, refuse, warning, type Model, type Verdict } from '@viab/ir';
import { toDimacs } from '@viab/solve';
import type { Answer, Arguments } from '../cli/command.js';
import { badUsage, count, loadOptions, refuseIdle, text } from '../cli/options.js';
import { load } from '../load.js';
import { writeFiles } from '../output.js';
import { counted, type Paint } from '../report/paint.js';
import { verdictLine } from '../report/text.js';
import { solverOptions } from './options.js';
import { attempt, partsOf, problemOf, type Attempt } from './problem.js';
import { solutionLines } from './tables.js';

function clausesOf(model: Model, breakSymmetry: boolean): string {
  try {
    return toDimacs(problemOf(model), { breakSymmetry });
  } catch (cause) {
    if (cause instanceof Undecided) refuse('S011', cause.message, cause.span, cause.help);
    throw cause;
  }
}

function summarise({ solutions, ending }: Attempt, isPartial: boolean): [Verdict, string] {
  const found = solutions.length === 0 ? 'no solution' : counted(solutions.length, 'solution');
  if (ending === 'limit') return ['ok', `${found}; there may be more`];
  if (ending === 'well-definedness' || ending === 'assertion') return [ending, 'the assumptions cannot be evaluated'];
  if (ending !== 'exhausted' || isPartial) return ['incomplete', `${found} found, but the search did not finish`];
  return solutions.length === 0 ? ['assumption', 'there is no solution'] : ['ok', `${found}; there are no more`];
}

export async function findSolutions(args: Arguments): Promise<Answer> {
  const [path, limit] = [text(args, 'dimacs'), count(args, 'limit')];
  if (path === undefined) refuseIdle(args, ['force'], 'without --dimacs');
  else refuseIdle(args, ['all', 'limit', 'solver', 'timeout'], 'with --dimacs');
  if (limit !== undefined) refuseIdle(args, ['all'], 'with --limit');
  const wanted = args.all ? Infinity : (limit ?? 1);
  const options = { ...solverOptions(args), limit: wanted };

  const reading = await load(String(args.file), loadOptions(args));
  const parts = partsOf(reading, text(args, 'command'));
  if (parts.length > 1) badUsage(`${parts.length} commands could be meant`, 'choose one by its name or number with --command');
  const [{ model, view }] = parts;
  const breakSymmetry = args['break-symmetry'] === true;
  if (path !== undefined) {
    writeFiles([{ path, text: clausesOf(model, breakSymmetry) }], args.force === true);
    return { report: { verdict: 'ok', files: [path], diagnostics: reading.diagnostics }, text: () => `wrote ${path}\n` };
  }

  // One solution is as good as any that renames it, but then a single one does not show that there is no other.
  const found = attempt(model, { ...options, breakSymmetry: breakSymmetry || wanted === 1 });
  const { solutions } = found;
  const isSample = wanted === 1 && solutions.length === 1;
  const [verdict, meaning] = summarise(isSample ? { ...found, ending: 'limit' } : found, model.question?.partial === true);
  const { span } = problemOf(model).predicate;
  const diagnostics = [
    ...found.diagnostics,
    ...(verdict === 'assumption' ? [error('S022', 'the assumptions have no solution', span)] : []),
    ...(verdict === 'incomplete' && found.ending === 'exhausted' ? [warning('S013', 'the command asks about more than its bounds cover', span)] : []),
    ...reading.diagnostics,
  ];
  const lines = (paint: Paint): string[] => [
    ...solutions.flatMap((solution, i) => [paint('bold', `solution ${i + 1}`), ...solutionLines(solution, view, paint), '']),
    verdictLine(verdict, meaning, paint),
    ...(view.bounds.length > 0 ? [`bounds: ${view.bounds.join(', ')}`] : []),
  ];
  return {
    report: { verdict, bounds: view.bounds, solutions: solutions.map((solution) => view.state(solution)), diagnostics },
    text: (paint) => `${lines(paint).join('\n')}\n`,
  };
}
