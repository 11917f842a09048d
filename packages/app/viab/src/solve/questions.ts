// `viab check` on models that are questions of satisfiability, such as Alloy's commands.
import { error, warning, type Diagnostic, type Reading, type Valuation, type Verdict } from '@viab/ir';
import type { SolveOptions } from '@viab/solve';
import type { Check } from '../api.js';
import type { Answer, Arguments } from '../cli/command.js';
import { refuseIdle, text } from '../cli/options.js';
import { counted, printable, type Paint } from '../report/paint.js';
import type { Report } from '../report/report.js';
import { verdictLine } from '../report/text.js';
import { solverOptions } from './options.js';
import { attemptEach, partsOf, type Attempt, type Part } from './problem.js';
import { solutionLines } from './tables.js';

interface Answered extends Part {
  readonly check: Check;
  readonly verdict: Verdict;
  readonly solution?: Valuation;
  readonly diagnostics: readonly Diagnostic[];
}

function answer({ model, view }: Part, found: Attempt): Answered {
  const { name, expected, partial } = model.question!;
  const [solution] = found.solutions;
  const isExhausted = !solution && found.ending === 'exhausted';
  const result = solution ? 'sat' : isExhausted && !partial ? 'unsat' : 'unknown';
  const diagnostics = [...found.diagnostics];
  let verdict: Verdict = result === 'unknown' ? 'incomplete' : 'ok';
  if (found.ending === 'well-definedness' || found.ending === 'assertion') verdict = found.ending;
  else if (isExhausted && partial) {
    const message = `${name} is undecided: it has no solution within the bounds, but asks about more than they cover`;
    diagnostics.push(warning('S013', message, model.span, 'give it a finite bound'));
  } else if (result !== 'unknown' && expected && result !== expected) {
    verdict = 'assertion';
    diagnostics.push(
      error(
        'S020',
        solution ? `${name} has a counterexample` : `${name} has no instance, though one is expected`,
        model.span,
      ),
    );
  } else if (result === 'unsat' && !expected) {
    diagnostics.push(
      warning(
        'S021',
        `${name} has no instance`,
        model.span,
        'the facts may contradict it, or the bounds may be too small',
      ),
    );
  }
  const check = {
    name,
    result,
    expected,
    bounds: view.bounds,
    instance: solution && view.state(solution),
  } as const;
  return { model, view, check, verdict, solution, diagnostics };
}

function answerAll(parts: readonly Part[], options: SolveOptions): Answered[] {
  const models = parts.map(({ model }) => model);
  return attemptEach(models, { ...options, breakSymmetry: true }).map((found, i) => answer(parts[i], found));
}

function reportOf(answers: readonly Answered[], reading: Reading): Report {
  const failed = answers.find(({ verdict }) => verdict !== 'ok' && verdict !== 'incomplete');
  return {
    verdict: failed?.verdict ?? (answers.every(({ verdict }) => verdict === 'ok') ? 'ok' : 'incomplete'),
    violated: failed?.check.name,
    checks: answers.map(({ check }) => check),
    diagnostics: [...answers.flatMap(({ diagnostics }) => diagnostics), ...reading.diagnostics],
  };
}

export const answerQuestions = (reading: Reading, options: Pick<SolveOptions, 'timeLimitSeconds'>): Report =>
  reportOf(answerAll(partsOf(reading), { timeLimitSeconds: options.timeLimitSeconds }), reading);

function answerLines({ check, verdict, solution, view }: Answered, paint: Paint): string[] {
  const { name, result, expected, bounds = [] } = check;
  const thing = expected === 'unsat' ? 'counterexample' : 'instance';
  const finding = result === 'unknown' ? 'undecided' : result === 'sat' ? `${thing} found` : `no ${thing}`;
  const colour = verdict === 'ok' ? 'green' : verdict === 'incomplete' ? 'yellow' : 'red';
  const heading = `${paint('bold', printable(name))}: ${paint(colour, finding)}${bounds.length > 0 ? printable(` (${bounds.join(', ')})`) : ''}`;
  return [heading, ...(solution ? [...solutionLines(solution, view, paint), ''] : [])];
}

export function checkQuestions(reading: Reading, args: Arguments): Answer {
  const idle = [
    'engine',
    'max-states',
    'workers',
    'no-deadlock',
    'no-invariant',
    'no-assertions',
    'no-goal',
    'no-temporal',
  ];
  refuseIdle(args, idle, 'on Alloy commands');
  const answers = answerAll(partsOf(reading, text(args, 'command')), solverOptions(args));
  const report = reportOf(answers, reading);
  const count = (test: (verdict: Verdict) => boolean): number =>
    answers.filter(({ verdict }) => test(verdict)).length;
  const [undecided, failed] = [
    count((verdict) => verdict === 'incomplete'),
    count((verdict) => !['ok', 'incomplete'].includes(verdict)),
  ];
  const summary = [
    counted(answers.length, 'command'),
    `${failed || 'none'} failed`,
    ...(undecided ? [`${undecided} undecided`] : []),
  ].join(', ');
  return {
    report,
    text: (paint) =>
      `${[...answers.flatMap((one) => answerLines(one, paint)), verdictLine(report.verdict, summary, paint)].join('\n')}\n`,
  };
}
