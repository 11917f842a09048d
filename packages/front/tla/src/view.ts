import { IllDefined, Refusal, Undecided, type Valuation, type View } from '@viab/ir';
import { Evaluator } from '@viab/values';
import { applyValue, keyValue } from './lower/functions.js';
import type { Lowered } from './lower/model.js';
import { withNeededParts } from './lower/prune.js';
import { Notation } from './notation.js';
import { unfoldAll } from './resolve/sites.js';
import type { Term } from './resolve/terms.js';
import type { Typed } from './types/encoding.js';
import { shapeIn } from './types/sorts.js';

/** The fields of an ALIAS that one state settles. It only shapes a trace, so a field that is refused is left out. */
function aliasFields(alias: Term, { cx }: Lowered): [string, Typed][] {
  const attempt = <T>(translate: () => T[]): T[] => {
    const { level } = cx.round;
    try {
      const fields = translate();
      return cx.round.level === level ? fields : [];
    } catch (cause) {
      if (cause instanceof Refusal) return [];
      throw cause;
    } finally {
      cx.round.level = level;
    }
  };
  const site = unfoldAll(cx.site(alias));
  const { term } = site;
  if (term.kind === 'record') {
    return term.fields.flatMap((name, i) =>
      attempt<[string, Typed]>(() => [[name, cx.at(site).lower(term.args[i])]]),
    );
  }
  return attempt(() => {
    const record = cx.lower(alias);
    const keys = shapeIn(record.sort, 'record')?.keys ?? [];
    return keys.map((key): [string, Typed] => [
      String(key),
      applyValue(record, keyValue(key), cx, alias.span),
    ]);
  });
}

export function viewOf(lowered: Lowered, alias: Term | undefined): View {
  const { model, actions, cx } = lowered;
  const { round } = cx;
  const notation = new Notation(round.known);
  const fields = alias ? aliasFields(alias, lowered) : [];
  const evaluator =
    fields.length > 0 &&
    new Evaluator(
      withNeededParts(
        model,
        round,
        fields.map(([, { expr }]) => expr),
      ),
    );
  const byOperation = new Map(actions.map((action) => [action.operation.name, action]));

  const variables = (state: Valuation): [string, string][] =>
    round.known.variables.flatMap((variable) => {
      const value = state.get(variable.name);
      return value === undefined ? [] : [[variable.name, notation.show(value, round.sortOf(variable))]];
    });

  // As in TLC, a state on which the alias fails is shown as it is.
  const shown = (state: Valuation): [string, string][] => {
    try {
      if (evaluator)
        return fields.map(([name, { expr, sort }]) => [
          name,
          notation.show(evaluator.evaluate(expr, state), sort),
        ]);
    } catch (cause) {
      if (!(cause instanceof IllDefined || cause instanceof Undecided)) throw cause;
    }
    return variables(state);
  };

  return {
    bounds: [],
    state: (state) => Object.fromEntries(shown(state)),
    step({ operation, args }) {
      const { name, parameters } = byOperation.get(operation)!;
      if (parameters.length === 0) return { operation: name };

      const entries = parameters.map((parameter, i) => {
        const isRepeated = parameters.findIndex((other) => other.name === parameter.name) < i;
        return [
          isRepeated ? parameter.declaration.name : parameter.name,
          notation.show(args[i], parameter.sort),
        ];
      });
      return { operation: name, parameters: Object.fromEntries(entries) };
    },
  };
}
