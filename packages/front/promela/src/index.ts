import { refuse, type ReadOptions, type Reader, type Reading } from '@viab/ir';
import { readSource } from '@viab/syntax';
import { Facts } from './analysis/facts.js';
import { findPopulation } from './analysis/population.js';
import { buildFlow } from './flow/automaton.js';
import { lower, type Lowered } from './lower/index.js';
import { parse } from './parse/index.js';
import { resolve } from './resolve/index.js';
import { PromelaView } from './view/index.js';

function translate(
  path: string,
  options: ReadOptions,
  stepwise: boolean,
): { reading: Reading; lowered: Lowered } {
  const source = readSource(path);
  try {
    const syntax = parse(source, options);
    const program = resolve(syntax);
    const facts = new Facts(program, buildFlow(program));
    const population = findPopulation(facts);
    const lowered = lower(facts, population, options, stepwise);
    const view = new PromelaView(lowered, () =>
      stepwise ? lowered : lower(facts, population, options, true),
    );
    return {
      lowered,
      reading: { model: lowered.model, view, diagnostics: [...syntax.warnings, ...lowered.warnings] },
    };
  } catch (cause) {
    if (!(cause instanceof RangeError && cause.message.includes('stack'))) throw cause;
    return refuse('V002', 'the text is nested too deeply', { source, start: 0, end: 0 });
  }
}

export const read: Reader = (path, options) => translate(path, options, false).reading;
