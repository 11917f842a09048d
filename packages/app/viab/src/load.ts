import { refuse, selectProperties, validate, type Model, type ReadOptions, type Reading } from '@viab/ir';
import { languageOf, type Language } from './languages.js';

export interface LoadOptions extends ReadOptions {
  /** The language, where the extension does not tell it. */
  readonly from?: string;
}

export interface Loaded extends Reading {
  readonly path: string;
  readonly language: string;
  readonly options: LoadOptions;
}

/** The options that only some languages have. */
const FLAGS: readonly (readonly [keyof ReadOptions, string])[] = [
  ['config', '--config'],
  ['searchPath', '--path'],
  ['maxInt', '--maxint'],
  ['minInt', '--minint'],
  ['setSize', '--set-size'],
  ['init', '--init'],
  ['defines', '-D'],
  ['ltl', '--ltl'],
  ['ctl', '--ctl'],
];

/** An option that was ignored would leave the user believing in a check that did not happen. */
function refuseIdleOptions(language: Required<Language>, options: ReadOptions): void {
  const idle = FLAGS.find(([key]) => options[key] !== undefined && !language.options.includes(key));
  if (idle) refuse('V013', `${idle[1]} has no meaning for ${language.title}`, undefined, 'leave it out');
  const { ltl, ctl, property, weakFairness, nonProgress, selection } = options;
  const chosen = (ltl && '--ltl') ?? (ctl && '--ctl') ?? (property && '--property');
  const temporal = chosen || (nonProgress && '--non-progress') || (weakFairness && '--weak-fairness');
  const overridden = (flag: string, by: string): never =>
    refuse('V013', `${flag} has no effect with ${by}`, undefined, 'leave one of them out');
  if (temporal && selection?.temporal === false) overridden(temporal, '--no-temporal');
  if (chosen && nonProgress) overridden(chosen, '--non-progress');
}

function keepProperty(model: Model, name: string): Model {
  const temporal = model.temporal.filter((property) => property.name === name);
  if (temporal.length > 0) return { ...model, temporal };
  const names = [...new Set(model.temporal.map((property) => property.name))];
  const help = names.length > 0 ? `it has ${names.join(', ')}` : 'it has none';
  return refuse('V015', `${model.name} has no temporal property \`${name}\``, undefined, help);
}

/** Reads a file of any language into a model that has just the properties asked for. */
export async function load(path: string, options: LoadOptions = {}): Promise<Loaded> {
  const language = languageOf(path, options.from);
  refuseIdleOptions(language, options);
  const { weakFairness, nonProgress } = options;
  const selection = { ...options.selection, weakFairness, nonProgress };
  const reading = (await language.load()).read(path, { ...options, selection });
  for (const { model } of [reading, ...(reading.others ?? [])]) validate(model);
  const model =
    options.property === undefined ? reading.model : keepProperty(reading.model, options.property);
  const selected = selectProperties(model, selection);
  return { ...reading, model: selected, path, language: language.name, options };
}
