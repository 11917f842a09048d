import { refuse, warning, type Diagnostic } from '@viab/ir';
import type { Answer, Arguments, Command } from '../cli/command.js';
import {
  PROPERTIES,
  SHAPING,
  TLC_JAR,
  badUsage,
  count,
  flag,
  loadOptions,
  seconds,
  text,
  texts,
  valued,
} from '../cli/options.js';
import type { Report } from '../report/report.js';
import { rowsAsJUnit, rowsAsText, totalsOf, type Row } from './report.js';
import type { Route } from './routes.js';
import type { Suite } from './suite.js';

const DEFAULT_MAX_STATES = 100_000;

function routesOf(args: Arguments, all: readonly Route[], isTlc: boolean): Route[] {
  const known = all.map(({ name }) => name);
  const names = texts(args, 'via')?.flatMap((list) => list.split(',')) ?? (isTlc ? ['tla'] : known);
  if (isTlc && names.some((name) => name !== 'tla'))
    badUsage('TLC can only judge a trip via tla', 'leave out --via');
  return [...new Set(names)].map(
    (name) =>
      all.find((route) => route.name === name) ??
      refuse('V012', `there is no round trip via \`${name}\``, undefined, `use --via ${known.join(',')}`),
  );
}

function seedOf(args: Arguments): number {
  const seed = text(args, 'seed') ?? '1';
  return /^\d{1,15}$/.test(seed)
    ? Number(seed)
    : badUsage(`--seed needs a natural number of at most 15 digits, not \`${seed}\``);
}

function refuseIdleOptions(args: Arguments, paths: readonly string[]): void {
  const isRandom = args.random !== undefined;
  if (isRandom === paths.length > 0) badUsage('roundtrip takes either files and folders, or --random N');
  if (args.junit && args.json)
    badUsage('--junit and --json both need the standard output', 'leave one of them out');
  const idle = (isRandom ? Object.keys({ ...SHAPING, ...PROPERTIES }) : ['seed', 'save']).find(
    (name) => args[name] !== undefined && args[name] !== false,
  );
  if (idle) badUsage(`--${idle} has no effect ${isRandom ? 'with' : 'without'} --random`, 'leave it out');
}

function showProgress(done: number, total: number): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r\x1b[K${done < total ? `${done} of ${total} models` : ''}`);
}

async function answerOf(trips: AsyncIterable<Row>, args: Arguments): Promise<Answer> {
  const { Abandoned } = await import('./trip.js');
  const rows: Row[] = [];
  const diagnostics: Diagnostic[] = [];
  try {
    for await (const row of trips) rows.push(row);
  } catch (fault) {
    if (!(fault instanceof Abandoned)) throw fault;
    if (fault.cause) throw fault.cause;
    diagnostics.push(warning('L031', fault.message));
  } finally {
    showProgress(0, 0);
  }
  const totals = totalsOf(rows);
  const isBad = totals.unread > 0 || (totals.refused > 0 && totals.refused === rows.length);
  const verdict =
    totals.different > 0
      ? 'different'
      : isBad
        ? 'error'
        : totals.incomplete + diagnostics.length > 0
          ? 'incomplete'
          : 'ok';
  const report = { verdict, totals, trips: rows, diagnostics } satisfies Report & Record<string, unknown>;
  return {
    report,
    text: (paint) => (args.junit ? rowsAsJUnit(rows) : rowsAsText(rows, args.random !== undefined, paint)),
  };
}

export const roundtrip: Command = {
  usage: 'roundtrip [paths..]',
  summary: 'Translate, read back and compare state graphs',
  positionals: { paths: 'Models, or folders of them' },
  options: {
    'Round trip:': {
      via: valued('The languages to go through [default: b,tla]'),
      engine: valued('What runs the translation: explicit, or tlc for the real TLC [default: explicit]'),
      random: valued('Generate this many models'),
      seed: valued('The seed of the first random model [default: 1]'),
      save: valued('The folder for shrunk random models [default: roundtrip-failures]'),
      'max-states': valued(`Compare at most this many states of a model [default: ${DEFAULT_MAX_STATES}]`),
      timeout: valued('Give up on a model after this many seconds'),
      ...TLC_JAR,
      junit: flag('Print JUnit XML'),
    },
    'Model:': SHAPING,
    'Properties:': PROPERTIES,
  },
  async run(args) {
    const paths = texts(args, 'paths') ?? [];
    refuseIdleOptions(args, paths);
    const engine = text(args, 'engine') ?? 'explicit';
    if (engine !== 'explicit' && engine !== 'tlc')
      badUsage(`a round trip cannot use the engine \`${engine}\``, 'use --engine explicit|tlc');
    const isTlc = engine === 'tlc';
    if (!isTlc && args['tlc-jar'] !== undefined)
      badUsage('--tlc-jar has no effect without --engine tlc', 'leave it out');
    const { roundTripFiles, roundTripRandom } = await import('./suite.js');
    const suite: Suite = {
      routes: routesOf(args, (await import('./routes.js')).ROUTES, isTlc),
      limits: {
        maxStates: count(args, 'max-states') ?? DEFAULT_MAX_STATES,
        timeLimitSeconds: seconds(args, 'timeout'),
      },
      judge: isTlc
        ? (await import('./tlc.js')).byTlc(text(args, 'tlc-jar'))
        : (await import('./trip.js')).byReadingBack,
      onProgress: showProgress,
    };
    const models = count(args, 'random');
    const running =
      models === undefined
        ? roundTripFiles(paths, loadOptions(args), suite)
        : roundTripRandom({
            ...suite,
            count: models,
            seed: seedOf(args),
            // TLC's integers have 32 bits, and starting it takes a second.
            models: { bigIntegers: !isTlc },
            shrinkTries: isTlc ? 60 : 1500,
            saveIn: text(args, 'save') ?? 'roundtrip-failures',
          });
    return answerOf(running, args);
  },
};
