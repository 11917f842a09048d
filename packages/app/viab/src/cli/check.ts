import { engineFor } from '../engines.js';
import { load } from '../load.js';
import { reportOf } from '../report/report.js';
import { reportAsText } from '../report/text.js';
import type { Arguments, Command } from './command.js';
import {
  PROPERTIES,
  SHAPING,
  TLC_JAR,
  badUsage,
  count,
  loadOptions,
  refuseIdle,
  seconds,
  text,
  valued,
} from './options.js';
import { ProgressLine } from './progress.js';
import { SAVING, traceSaver } from './save-trace.js';

function heapSize(args: Arguments): string | undefined {
  const size = text(args, 'heap');
  if (size === undefined || /^[1-9]\d*[mg]$/i.test(size)) return size;
  return badUsage(`--heap needs a size such as 512m or 8g, not \`${size}\``);
}

function solverName(args: Arguments): string | undefined {
  const name = text(args, 'solver');
  if (name === undefined || name === 'z3' || name === 'cadical') return name;
  return badUsage(`there is no solver \`${name}\``, 'use --solver z3|cadical');
}

export const check: Command = {
  usage: 'check <file>',
  summary: 'Check all that a model states',
  positionals: { file: 'The model' },
  options: {
    'Model:': SHAPING,
    'Properties:': PROPERTIES,
    'Search:': {
      engine: valued('explicit or tlc [default: explicit]'),
      'max-states': valued('Stop, as incomplete, after this many states'),
      timeout: valued('Stop, as incomplete, after this many seconds'),
      workers: valued("The number of TLC's threads [default: 1]"),
      heap: valued("The size of TLC's heap, such as 8g"),
      ...TLC_JAR,
      solver: valued('The SAT solver: z3 or cadical [default: cadical if it is on the PATH]'),
      command: valued('Alloy: run only the command with this name or number'),
    },
    'Trace:': SAVING,
  },
  async run(args) {
    const engine = engineFor(text(args, 'engine'));
    const progress = new ProgressLine();
    const options = {
      maxStates: count(args, 'max-states'),
      timeLimitSeconds: seconds(args, 'timeout'),
      workers: count(args, 'workers'),
      heap: heapSize(args),
      tlcJar: text(args, 'tlc-jar'),
      interruptible: true,
      onProgress: progress.show,
    };
    const solver = solverName(args);
    const save = await traceSaver(args);
    const loaded = await load(String(args.file), loadOptions(args));
    if (loaded.model.question) {
      refuseIdle(args, ['save-trace', 'heap', 'tlc-jar'], 'on Alloy commands');
      return (await import('../solve/questions.js')).checkQuestions(loaded, args);
    }
    refuseIdle(args, ['command'], 'on a model with no Alloy commands');
    // The checker calls on the solver from deep inside, for constants that it cannot enumerate.
    if (solver) process.env.VIAB_SOLVER = solver;
    const outcome = await engine(loaded, options).finally(() => progress.clear());
    const report = await save(reportOf(outcome, loaded), loaded, outcome.trace);
    return { report, text: (paint) => reportAsText(report, paint) };
  },
};
