import { refuse, type ReadOptions, type Reader, type Reading } from '@viab/ir';
import { readSource } from '@viab/syntax';
import { Facts } from './analysis/facts.js';
import { findPopulation } from './analysis/population.js';
import { buildFlow } from './flow/automaton.js';
import { lower, type Lowered, type Mode } from './lower/index.js';
import { numbering, type Numbering } from './numbering.js';
import { parse } from './parse/index.js';
import { resolve } from './resolve/index.js';
import { PromelaView } from './view/index.js';

function translate(path: string, options: ReadOptions, mode: Mode): { reading: Reading; lowered: Lowered } {
  const source = readSource(path);
  try {
    const syntax = parse(source, options);
    const program = resolve(syntax);
    const facts = new Facts(program, buildFlow(program));
    const population = findPopulation(facts);
    const lowered = lower(facts, population, options, mode);
    const stepwise = (): Lowered =>
      mode.stepwise ? lowered : lower(facts, population, options, { ...mode, stepwise: true });
    const view = new PromelaView(lowered, stepwise);
    return {
      lowered,
      reading: { model: lowered.model, view, diagnostics: [...syntax.warnings, ...lowered.warnings] },
    };
  } catch (cause) {
    if (!(cause instanceof RangeError && cause.message.includes('stack'))) throw cause;
    return refuse('V002', 'the text is nested too deeply', { source, start: 0, end: 0 });
  }
}

export const read: Reader = (path, options) => translate(path, options, { stepwise: false }).reading;

/** The model with one operation for each statement, for following a trail that Spin made with or without a claim. */
export function readStatements(path: string, options: ReadOptions, claimRuns: boolean): Reading & Numbering {
  const { reading, lowered } = translate(path, options, { stepwise: true, claimRuns });
  return { ...reading, ...numbering(lowered) };
}
