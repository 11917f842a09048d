import { refuse, selectProperties, validate, type Model, type ReadOptions, type Reading } from '@viab/ir';
import { languageOf, type Language } from './languages.js';

export interface LoadOptions extends ReadOptions {
  /** The language, where the extension does not tell it. */
  readonly from?: string;
}

/** The options that only some languages have. */
const FLAGS: readonly (readonly [keyof ReadOptions, string])[] = [
  ['config', '--config'],
  ['searchPath', '--path'],
  ['maxInt', '--maxint'],
  ['minInt', '--minint'],
  ['setSize', '--set-size'],
  ['defines', '-D'],
  ['ltl', '--ltl'],
  ['ctl', '--ctl'],
  ['weakFairness', '--weak-fairness'],
  ['nonProgress', '--non-progress'],
];

/** An option that was ignored would leave the user believing in a check that did not happen. */
function refuseIdleOptions(language: Required<Language>, options: ReadOptions): void {
  const given = FLAGS.filter(([key]) => options[key] !== undefined && options[key] !== false);
  const idle = given.find(([key]) => !language.options.includes(key));
  if (idle) refuse('V013', `${idle[1]} has no meaning for ${language.title}`, undefined, 'leave it out');
  if (options.selection?.temporal !== false) return;
  const temporal = given.find(([key]) => ['ltl', 'ctl', 'weakFairness', 'nonProgress'].includes(key));
  const flag = options.property === undefined ? temporal?.[1] : '--property';
  if (flag) refuse('V013', `${flag} has no effect with --no-temporal`, undefined, 'leave one of them out');
}

function keepProperty(model: Model, name: string): Model {
  const temporal = model.temporal.filter((property) => property.name === name);
  if (temporal.length > 0) return { ...model, temporal };
  const names = [...new Set(model.temporal.map((property) => property.name))];
  const help = names.length > 0 ? `it has ${names.join(', ')}` : 'it has none';
  return refuse('V015', `${model.name} has no temporal property \`${name}\``, undefined, help);
}

/** Reads a file of any language into a model that has just the properties asked for. */
export async function load(path: string, options: LoadOptions = {}): Promise<Reading> {
  const language = languageOf(path, options.from);
  refuseIdleOptions(language, options);
  const reading = (await language.load()).read(path, options);
  validate(reading.model);
  const model =
    options.property === undefined ? reading.model : keepProperty(reading.model, options.property);
  return { ...reading, model: selectProperties(model, options.selection ?? {}) };
}
