// From values as TLC prints them to the model's own.
import { pairValue, refuse, setValue, showType, type Model, type Type, type Value } from '@viab/ir';

/** A tuple and a record are functions, as they are in TLA+. */
type Printed =
  | bigint
  | boolean
  | string
  | { readonly kind: 'modelValue'; readonly name: string }
  | { readonly kind: 'set'; readonly items: readonly Printed[] }
  | { readonly kind: 'function'; readonly entries: readonly (readonly [Printed, Printed])[] };

const TOKEN = /"(?:\\.|[^"\\])*"|-?\w+|<<|>>|\|->|:>|@@|\.\.|\S/gs;
const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', f: '\f' }));
const LONGEST_INTERVAL = 10_000_000n;

function parse(text: string): Printed {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;
  const malformed = (): never => refuse('W020', `\`${text.slice(0, 80)}\` is not a value as TLC prints it`);
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const expect = (token: string): boolean => accept(token) || malformed();
  const until = <T>(close: string, separator: string, item: () => T): T[] => {
    const items: T[] = [];
    while (!accept(close)) if (items.length === 0 || expect(separator)) items.push(item());
    return items;
  };
  const entry = (key: Printed, arrow: string): [Printed, Printed] => (expect(arrow), [key, value()]);
  const interval = (low: bigint): Printed => {
    const high = value();
    if (typeof high !== 'bigint' || high - low > LONGEST_INTERVAL) return malformed();
    return { kind: 'set', items: Array.from({ length: Number(high - low) + 1 }, (_, i) => low + BigInt(i)) };
  };
  const value = (): Printed => {
    const token = tokens[at++] ?? malformed();
    if (token === '{') return { kind: 'set', items: until('}', ',', value) };
    if (token === '<<') {
      return { kind: 'function', entries: until('>>', ',', value).map((item, i) => [BigInt(i + 1), item]) };
    }
    if (token === '[')
      return { kind: 'function', entries: until(']', ',', () => entry(tokens[at++], '|->')) };
    if (token === '(') return { kind: 'function', entries: until(')', '@@', () => entry(value(), ':>')) };
    if (/^-?\d+$/.test(token)) return accept('..') ? interval(BigInt(token)) : BigInt(token);
    if (token === 'TRUE' || token === 'FALSE') return token === 'TRUE';
    if (/^\w+$/.test(token)) return { kind: 'modelValue', name: token };
    if (token.length < 2 || token[0] !== '"') return malformed();
    return token
      .slice(1, -1)
      .replace(/\\(.)/gs, (_, character: string) => ESCAPES.get(character) ?? character);
  };
  const whole = value();
  return at === tokens.length ? whole : malformed();
}

/** How the translation spells the model's names inside values. */
export interface Spellings {
  readonly tag: string;
  field(name: string): string;
  payload(variant: string): string;
  /** Absent where the elements of the set are strings. */
  modelValue(set: string, element: string): string | undefined;
}

export function decodeValue(text: string, type: Type, model: Model, spellings: Spellings): Value {
  const mismatch = (): never =>
    refuse('W020', `\`${text.slice(0, 80)}\` is not a value of type ${showType(type)}`);
  const entriesOf = (printed: Printed): readonly (readonly [Printed, Printed])[] =>
    typeof printed === 'object' && printed.kind === 'function' ? printed.entries : mismatch();
  const at = (printed: Printed, key: Printed): Printed =>
    entriesOf(printed).find(([k]) => k === key)?.[1] ?? mismatch();

  const decode = (printed: Printed, of: Type): Value => {
    switch (of.kind) {
      case 'given': {
        const { elements } = model.sets.find(({ name }) => name === of.name)!;
        const word = typeof printed === 'object' && printed.kind === 'modelValue' ? printed.name : printed;
        const index = elements.findIndex((name) => (spellings.modelValue(of.name, name) ?? name) === word);
        return index < 0 ? mismatch() : { kind: 'element', index, name: elements[index] };
      }
      case 'free': {
        const { variants } = model.freeTypes.find(({ name }) => name === of.name)!;
        const index = variants.findIndex(({ name }) => name === at(printed, spellings.tag));
        const { name, payload } = variants[index] ?? mismatch();
        const content = payload && { payload: decode(at(printed, spellings.payload(name)), payload) };
        return { kind: 'variant', index, name, ...content };
      }
      case 'pair':
        return pairValue(decode(at(printed, 1n), of.left), decode(at(printed, 2n), of.right));
      case 'record': {
        const fields = of.fields.map(({ name, type }) => ({
          name,
          value: decode(at(printed, spellings.field(name)), type),
        }));
        return { kind: 'record', fields };
      }
      case 'set': {
        const { element } = of;
        if (typeof printed === 'object' && printed.kind === 'set') {
          return setValue(printed.items.map((item) => decode(item, element)));
        }
        if (element.kind !== 'pair') return mismatch();
        return setValue(
          entriesOf(printed).map(([key, value]) =>
            pairValue(decode(key, element.left), decode(value, element.right)),
          ),
        );
      }
      default:
        return typeof printed === (of.kind === 'integer' ? 'bigint' : of.kind)
          ? (printed as Value)
          : mismatch();
    }
  };
  return decode(parse(text), type);
}
