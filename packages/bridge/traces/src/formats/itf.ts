// The Informal Trace Format of Apalache and Quint.
import type { Source, Trace } from '@viab/ir';
import type { RecordedStep, Recording } from '../recording.js';
import type { Subject } from '../subject.js';
import { tuple, tupleItems, type Entry, type Term } from '../term.js';
import { sourceTerms } from '../vocabulary.js';
import { GENERATED, StepReader, isObject, loopOf, outline, stepsOf, type JsonObject } from './json.js';

function readValue(json: unknown, reader: StepReader): Term {
  const read = (item: unknown): Term => readValue(item, reader);
  if (typeof json === 'string' || typeof json === 'boolean') return json;
  if (typeof json === 'number') return reader.integer(json);
  if (Array.isArray(json)) return tuple(json.map(read));
  const object = reader.object(json, 'a value');
  if ('#bigint' in object) {
    const digits = reader.text(object['#bigint'], '"#bigint"');
    return /^-?\d+$/.test(digits) ? BigInt(digits) : reader.fail(`${digits} is not an integer`);
  }
  if ('#tup' in object) return tuple(reader.array(object['#tup'], '"#tup"').map(read));
  if ('#set' in object) return { kind: 'set', items: reader.array(object['#set'], '"#set"').map(read) };
  if ('#map' in object) {
    const entries = reader.array(object['#map'], '"#map"').map((entry): Entry => {
      const [key, value] = reader.array(entry, 'an entry of "#map"');
      return [read(key), read(value)];
    });
    return { kind: 'function', entries };
  }
  if ('#unserializable' in object) reader.fail('it holds a value that its writer could not serialise');
  return { kind: 'function', entries: Object.entries(object).map(([name, value]) => [name, read(value)]) };
}

function readState(json: unknown, reader: StepReader): RecordedStep<Term> {
  const object = reader.object(json, 'it');
  const action = isObject(object['#meta']) ? object['#meta'].action : undefined;
  const operation = action ?? object['mbt::actionTaken'];
  const variables = Object.entries(object).filter(([name]) => name !== '#meta' && !name.startsWith('mbt::'));
  return {
    span: reader.span,
    operation: typeof operation === 'string' ? operation : undefined,
    state: new Map(variables.map(([name, value]) => [name, readValue(value, reader)])),
  };
}

/** In ITF the last state of a lasso steps back to the one at `loop`, which is not written again. */
export function readItf(json: JsonObject, source: Source): Recording {
  const { spans } = outline(source, ['states']);
  const steps = stepsOf(source, json.states, 'states').map((state, i) =>
    readState(state, new StepReader(i, spans[i])),
  );
  const loop = loopOf(source, json.loop, steps.length);
  if (loop === undefined) return { format: 'itf', steps };
  const closing = loop < steps.length - 1 ? [{ state: new Map() }] : [];
  return { format: 'itf', steps: [...steps, ...closing], loop, claim: 'some' };
}

function writeValue(term: Term, tuples: 'list' | 'tuple'): unknown {
  const write = (part: Term): unknown => writeValue(part, tuples);
  if (typeof term === 'bigint') return { '#bigint': String(term) };
  if (typeof term !== 'object') return term;
  if (term.kind === 'name') return term.name;
  if (term.kind === 'set' || term.kind === 'array') return { '#set': term.items.map(write) };
  const entries: readonly Entry[] = term.entries;
  const items = tupleItems(entries)?.map(write);
  if (items) return tuples === 'list' ? items : { '#tup': items };
  return entries.every(([key]) => typeof key === 'string' && !key.startsWith('#'))
    ? Object.fromEntries(entries.map(([key, value]) => [key, write(value)]))
    : { '#map': entries.map((entry) => entry.map(write)) };
}

export function writeItf(subject: Subject, trace: Trace): string {
  const { model, view, notation } = subject;
  const actions = trace.states.map(
    ({ step, state }, i) => step && view.step(step, trace.states[i - 1].state, state).operation,
  );
  const closes = trace.loop !== undefined && trace.loop < trace.states.length - 1;
  const states = (closes ? trace.states.slice(0, -1) : trace.states).map(({ state }) =>
    sourceTerms(subject, state),
  );
  const names = [...states[0].keys()];
  const params = names.filter((name) => model.constants.some((constant) => constant.name === name));
  const text = JSON.stringify({
    '#meta': { format: 'ITF', description: GENERATED, source: model.name },
    params,
    vars: names.filter((name) => !params.includes(name)),
    loop: trace.loop,
    states: states.map((state, index) => ({
      '#meta': { index, action: actions[index] },
      ...Object.fromEntries(
        Array.from(state, ([name, term]) => [name, writeValue(term, notation === 'tla' ? 'list' : 'tuple')]),
      ),
    })),
  });
  // A line for each state: indenting every value would make the file many times as long.
  return `${text.replaceAll('{"#meta":{"index"', '\n$&')}\n`;
}
