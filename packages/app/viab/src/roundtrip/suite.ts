// Round trips over many models: those in files and folders, or random ones.
import { readdirSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { Refusal, refuse, showValue, type Model, type Reading, type Value, type View } from '@viab/ir';
import { randomModel, shrink, type RandomOptions } from '@viab/random';
import { LANGUAGES } from '../languages.js';
import { load, type LoadOptions } from '../load.js';
import { writeFiles } from '../output.js';
import { showTrace } from '../report/report.js';
import { translate } from '../translate.js';
import type { Row } from './report.js';
import type { Route } from './routes.js';
import { reasonOf, roundTrip, type Judge, type Limits, type Trip } from './trip.js';

export interface Suite {
  readonly routes: readonly Route[];
  readonly judge: Judge;
  readonly limits: Limits;
  onProgress?(done: number, total: number): void;
}

export interface RandomSuite extends Suite {
  readonly count: number;
  /** The first model's; each next model has the next number. */
  readonly seed: number;
  readonly models: RandomOptions;
  /** The folder for shrunk models. */
  readonly saveIn: string;
  /** How many smaller models to try for one difference. */
  readonly shrinkTries: number;
}

/** Further differences mostly have the same causes, and shrinking is slow. */
const MOST_SHRUNK = 5;
const EXTENSIONS = LANGUAGES.filter((language) => language.load).flatMap(({ extensions }) => extensions);

function modelsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory()
        ? modelsIn(path)
        : EXTENSIONS.includes(extname(path).toLowerCase())
          ? [path]
          : [];
    });
}

function filesOf(path: string): string[] {
  let files: string[];
  try {
    files = statSync(path).isDirectory() ? modelsIn(path) : [path];
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    return refuse(
      'L030',
      `cannot read ${path}: ${code === 'ENOENT' ? 'there is no such file or folder' : message}`,
    );
  }
  return files.length > 0
    ? files
    : refuse('L030', `${path} holds no model`, undefined, `a model's name ends in ${EXTENSIONS.join(' ')}`);
}

/** Shows states and steps in B notation, for a model that has no source text. */
function plainView({ operations }: Model): View {
  const shown = (entries: Iterable<readonly [string, Value]>): Record<string, string> =>
    Object.fromEntries([...entries].map(([name, value]) => [name, showValue(value)]));
  return {
    state: shown,
    step({ operation, args, results }) {
      const declared = operations.find(({ name }) => name === operation);
      return {
        operation,
        parameters: shown(args.map((value, i) => [declared?.parameters[i]?.name ?? `#${i + 1}`, value])),
        results: shown(results.map((value, i) => [declared?.results[i]?.name ?? `#${i + 1}`, value])),
      };
    },
    bounds: [],
  };
}

function rowOf(
  name: string,
  route: Route,
  { trace, ...trip }: Trip,
  { model, view }: Pick<Reading, 'model' | 'view'>,
  started: number,
): Row {
  let entries;
  try {
    entries = trace && showTrace(trace, view);
  } catch {
    // A state or step that only a faulty translation has may make no sense in the source's notation.
    entries = trace && showTrace(trace, plainView(model));
  }
  return {
    model: name,
    via: route.name,
    ...trip,
    trace: entries,
    loop: trace?.loop,
    seconds: Math.round(performance.now() - started) / 1000,
  };
}

export async function* roundTripFiles(
  paths: readonly string[],
  options: LoadOptions,
  suite: Suite,
): AsyncGenerator<Row> {
  const files = [...new Set(paths.flatMap(filesOf))];
  for (const [done, file] of files.entries()) {
    suite.onProgress?.(done, files.length);
    let reading: Reading;
    try {
      reading = await load(file, options);
    } catch (fault) {
      if (files.length === 1 || !(fault instanceof Refusal)) throw fault;
      yield* suite.routes.map(({ name }): Row => ({
        model: file,
        via: name,
        result: 'unread',
        message: reasonOf(fault),
        seconds: 0,
      }));
      continue;
    }
    for (const route of suite.routes) {
      const started = performance.now();
      yield rowOf(
        file,
        route,
        await roundTrip(reading.model, route, suite.judge, suite.limits),
        reading,
        started,
      );
    }
  }
}

/** The start of a message, which tells its kind. */
const kindOf = ({ result, message = '' }: Trip): string =>
  result + message.replace(/^for `[^`]*`/, '').split(/[`(]|\b\d/)[0];

async function shrunk(model: Model, trip: Trip, route: Route, suite: RandomSuite): Promise<[Model, Trip]> {
  let last = trip;
  const limits = { ...suite.limits, maxStates: Math.min(suite.limits.maxStates, 300) };
  const fails = async (candidate: Model): Promise<boolean> => {
    const other = await roundTrip(candidate, route, suite.judge, limits);
    if (kindOf(other) === kindOf(trip)) last = other;
    return last === other;
  };
  return [await shrink(model, fails, suite.shrinkTries), last];
}

/** Saves the model as B text, and says where. */
async function save(
  model: Model,
  name: string,
  folder: string,
): Promise<Pick<Row, 'saved'> | { problem: string }> {
  try {
    const { files } = await translate(
      { model: { ...model, name }, view: plainView(model), diagnostics: [] },
      'b',
    );
    writeFiles(
      files.map((file) => ({ path: join(folder, file.name), text: file.text })),
      false,
    );
    return { saved: join(folder, files[0].name) };
  } catch (fault) {
    return { problem: reasonOf(fault) };
  }
}

export async function* roundTripRandom(suite: RandomSuite): AsyncGenerator<Row> {
  let shrunkCount = 0;
  for (let seed = suite.seed; seed < suite.seed + suite.count; seed++) {
    suite.onProgress?.(seed - suite.seed, suite.count);
    const drawn = randomModel(seed, suite.models);
    for (const route of suite.routes) {
      const started = performance.now();
      const first = await roundTrip(drawn, route, suite.judge, suite.limits);
      const shrinks = first.result === 'different' && shrunkCount++ < MOST_SHRUNK;
      const [model, trip] = shrinks ? await shrunk(drawn, first, route, suite) : [drawn, first];
      const row = rowOf(`seed ${seed}`, route, trip, { model, view: plainView(model) }, started);
      const place = shrinks ? await save(model, `Seed${seed}_${route.name}`, suite.saveIn) : {};
      yield 'problem' in place
        ? { ...row, message: `${row.message} (the shrunk model is not saved: ${place.problem})` }
        : { ...row, ...place };
    }
  }
}
