// The languages that a model can be taken through, and how to read each in the terms of the source.
import type { Mapping } from '@viab/back-tla';
import {
  Refusal,
  pairValue,
  setValue,
  type Model,
  type Reading,
  type Translation,
  type Value,
} from '@viab/ir';
import type { Decoder } from './sides.js';

export interface Translated extends Translation {
  /** Whether steps keep their arguments and results. */
  readonly keepsArguments: boolean;
  decoder(reading: Reading): Decoder;
}

export interface TranslatedToTla extends Translated {
  readonly mapping: Mapping;
}

export interface Route {
  readonly name: string;
  translate(model: Model): Promise<Translated>;
}

/** The translation has a value that stands for none of the source's. */
export class ForeignValue extends Error {}

/** Gives elements and variants the names and numbers that they have in the source. */
function renamer(model: Model, nameOf: (written: string) => string): (value: Value) => Value {
  const lists = [
    ...model.sets.map(({ elements }) => elements),
    ...model.freeTypes.map(({ variants }) => variants.map(({ name }) => name)),
  ];
  const indices = new Map(lists.flatMap((names) => names.map((name, index) => [name, index] as const)));
  return function rename(value: Value): Value {
    if (typeof value !== 'object') return value;
    switch (value.kind) {
      case 'pair':
        return pairValue(rename(value.left), rename(value.right));
      case 'record':
        return { ...value, fields: value.fields.map((field) => ({ ...field, value: rename(field.value) })) };
      case 'set':
        return setValue(value.items.map(rename));
      default: {
        const name = nameOf(value.name);
        const payload = value.kind === 'variant' &&
          value.payload !== undefined && { payload: rename(value.payload) };
        return { ...value, name, index: indices.get(name) ?? -1, ...payload };
      }
    }
  };
}

const viaB: Route = {
  name: 'b',
  async translate(model) {
    const { mapping, ...translation } = (await import('@viab/back-b')).translate(model);
    const nameOf = (written: string): string => mapping.names.get(written) ?? written;
    const rename = renamer(model, nameOf);
    const decoder: Decoder = {
      state: (state) => new Map([...state].map(([name, value]) => [nameOf(name), rename(value)])),
      step: ({ operation, args, results }) => ({
        operation: mapping.operations.get(operation) ?? operation,
        args: args.map(rename),
        results: results.map(rename),
      }),
    };
    return { ...translation, keepsArguments: true, decoder: () => decoder };
  },
};

/** The front end chooses an encoding of its own, so values are compared as TLA+ prints them. */
const viaTla: Route = {
  name: 'tla',
  async translate(model): Promise<TranslatedToTla> {
    const { mapping: strict, ...translation } = (await import('@viab/back-tla')).translate(model);
    const mapping: Mapping = {
      ...strict,
      decode(state) {
        try {
          return strict.decode(state);
        } catch (fault) {
          throw fault instanceof Refusal ? new ForeignValue(fault.message) : fault;
        }
      },
    };
    const decoder = ({ view }: Reading): Decoder => ({
      state: (state) => mapping.decode(Object.entries(view.state(state))),
      step(step, before, after) {
        const { operation } = view.step(step, before, after);
        return { operation: mapping.actions.get(operation) ?? operation, args: [], results: [] };
      },
    });
    return { ...translation, mapping, keepsArguments: false, decoder };
  },
};

export const ROUTES: readonly Route[] = [viaB, viaTla];
