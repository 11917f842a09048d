import type { Mapping } from '@viab/back-tla';
import { Refusal, sameValue, showValue, type Valuation } from '@viab/ir';
import { agreesExactly, agreesLoosely } from './agree.js';
import { differs } from './cues/cue.js';
import { parseTerm } from './parse-term.js';
import type { Subject } from './subject.js';
import { showTerm, termOf, type Term } from './term.js';

export type Terms = ReadonlyMap<string, Term>;

/** `json` loses distinctions that TLC's text keeps. */
export type Medium = 'text' | 'json';

/** How the model looks to a tool that writes untyped values. */
export interface Vocabulary {
  /** How any state of the model differs from the recorded one. */
  compare(recorded: Terms): (state: Valuation) => string[];
  /** The operation that each of the tool's actions stands for, where that is known. */
  readonly actions?: ReadonlyMap<string, string>;
}

/** A TLA+ source's own variables and values; for another language, those of the model as B. */
export function sourceTerms({ view, notation }: Subject, state: Valuation): Terms {
  if (notation !== 'tla') return new Map(Array.from(state, ([name, value]) => [name, termOf(value)]));
  const shown = Object.entries(view.state(state));
  return new Map(shown.map(([name, text]) => [name, parseTerm(text) ?? { kind: 'name', name: text }]));
}

function compareTerms(recorded: Terms, actual: Terms, agrees: typeof agreesExactly): string[] {
  return [...recorded].flatMap(([name, term]) => {
    const found = actual.get(name);
    if (found === undefined) return differs(name, '', undefined);
    return agrees(term, found) ? [] : differs(name, showTerm(term), showTerm(found));
  });
}

export function sourceVocabulary(subject: Subject, medium: Medium): Vocabulary {
  const agrees = medium === 'text' && subject.notation === 'tla' ? agreesExactly : agreesLoosely;
  return { compare: (recorded) => (state) => compareTerms(recorded, sourceTerms(subject, state), agrees) };
}

function compareDecoded(recorded: Terms, mapping: Mapping): (state: Valuation) => string[] {
  try {
    const decoded = [...mapping.decode(Array.from(recorded, ([name, term]) => [name, showTerm(term)]))];
    return (state) =>
      decoded.flatMap(([name, value]) =>
        !state.has(name) || sameValue(value, state.get(name)!)
          ? []
          : differs(name, showValue(value), showValue(state.get(name)!)),
      );
  } catch (cause) {
    if (cause instanceof Refusal) return () => [cause.message];
    throw cause;
  }
}

/** That of viab's own translation into TLA+, which may have variables that stand for none of the model's. */
export function translationVocabulary(mapping: Mapping, medium: Medium): Vocabulary {
  const { actions, variables } = mapping;
  return {
    actions,
    compare(recorded) {
      const known = new Map([...recorded].filter(([name]) => variables.has(name)));
      const stranger = [...recorded.keys()].find((name) => !variables.has(name));
      if (stranger && known.size < variables.size) return () => [differs(stranger, '', undefined)];
      if (medium === 'text') return compareDecoded(known, mapping);
      return (state) => {
        const actual = Array.from(variables, ([tla, { name }]) => [tla, termOf(state.get(name)!)] as const);
        return compareTerms(known, new Map(actual), agreesLoosely);
      };
    },
  };
}
