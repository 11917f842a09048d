// The DEFINITIONS clause: the model's own definitions, and what classical B has no clause for.
import type { Definition, Expr, Model, TemporalProperty } from '@viab/ir';
import { group, indent, line, render, type Doc } from '@viab/pretty';
import type { FormulaPrinter } from './formulas.js';
import { quoteString } from './names.js';
import { TemporalPrinter } from './temporal.js';

const PREFIXES = { ltl: 'ASSERT_LTL', ctl: 'ASSERT_CTL', never: 'VIAB_NEVER' };
const STRING_MARGIN = 6;

export const define = (name: Doc, body: Doc): Doc => group(name, ' ==', indent(line, body));

export const labelled = (name: string, doc: Doc): Doc =>
  group(`/*@label ${quoteString(name.replaceAll('*/', '* /'))} */`, line, doc);

/** A formula as a string, over several lines if need be. */
function quoted(doc: Doc): Doc {
  const text = render(doc, STRING_MARGIN).trimStart();
  if (!text.includes('\n')) return quoteString(text);
  return `'''${text.replace(/\\(?=[\\nrt"'])|'(?='|$)/g, '\\$&')}'''`;
}

function definition({ name, parameters, body }: Definition, formulas: FormulaPrinter): Doc {
  const list = parameters.length > 0 ? ['(', formulas.declarations(parameters, parameters), ')'] : '';
  const text = body.type.kind === 'boolean' ? formulas.predicate(body) : formulas.expression(body);
  return define(['/*@definition */ ', formulas.names.value(name), list], text);
}

function stated(property: TemporalProperty, printer: TemporalPrinter): Doc {
  return quoted(
    property.logic === 'never' ? printer.automaton(property.automaton) : printer.formula(property.formula),
  );
}

function properties(all: readonly TemporalProperty[], printer: TemporalPrinter): Doc[] {
  const taken = new Set<string>();
  return all.map((property) => {
    const prefix = PREFIXES[property.logic];
    let name = property.name.startsWith(prefix) && /^\w+$/.test(property.name) ? property.name : prefix;
    for (let n = 1; taken.has(name); n++) name = `${prefix}_${n}`;
    taken.add(name);
    const text = define(name, stated(property, printer));
    return name === property.name ? text : labelled(property.name, text);
  });
}

/** What `--weak-fairness` and `--non-progress` switch on. */
function onRequest(
  { onRequest: { fairness = [], nonProgress } = {} }: Model,
  printer: TemporalPrinter,
): Doc[] {
  return [
    ...fairness.map((entry, i) => define(`VIAB_OPTIONAL_FAIRNESS_${i + 1}`, quoted(printer.fairness(entry)))),
    ...(nonProgress
      ? [labelled(nonProgress.name, define('VIAB_NON_PROGRESS', stated(nonProgress, printer)))]
      : []),
  ];
}

function question({ question: asked }: Model): Doc[] {
  if (!asked) return [];
  return [
    define('VIAB_QUESTION', quoteString(asked.name)),
    ...(asked.expected ? [define('VIAB_EXPECT', quoteString(asked.expected))] : []),
    ...(asked.partial ? [define('VIAB_PARTIAL', 'TRUE')] : []),
  ];
}

export function definitionsOf(model: Model, formulas: FormulaPrinter): Doc[] {
  const temporal = new TemporalPrinter(formulas);
  const optional = (name: string, e: Expr | undefined, print: (e: Expr) => Doc): Doc[] =>
    e ? [define(name, print(e))] : [];
  return [
    define('SET_PREF_MININT', String(model.integerWindow.min)),
    define('SET_PREF_MAXINT', String(model.integerWindow.max)),
    ...model.definitions.map((entry) => definition(entry, formulas)),
    ...optional('GOAL', model.goal, (e) => formulas.predicate(e)),
    ...optional('SCOPE', model.stateConstraint, (e) => formulas.predicate(e)),
    ...optional('VIAB_STEP_SCOPE', model.stepConstraint, (e) => formulas.stepPredicate(e)),
    ...optional('VIAB_MAY_STOP', model.mayStop, (e) => formulas.predicate(e)),
    ...optional('VIAB_VIEW', model.stateIdentity, (e) => formulas.expression(e)),
    ...model.symmetries.map((e, i) => define(`VIAB_SYMMETRY_${i + 1}`, formulas.expression(e))),
    ...(model.paths === 'finite' ? [] : [define('VIAB_PATHS', quoteString(model.paths))]),
    ...model.fairness.map((entry, i) => define(`VIAB_FAIRNESS_${i + 1}`, quoted(temporal.fairness(entry)))),
    ...properties(model.temporal, temporal),
    ...onRequest(model, temporal),
    ...question(model),
  ];
}
