import { pairValue, sequenceValue, setValue, type GivenSet, type Type, type Value } from '@viab/ir';
import { Tokens } from './tokens.js';

const TOKEN = /\s*("[^"\\]*"|-?\d+|[\p{L}\p{N}_]+|\|->|\S)/guy;

function readSet(tokens: Tokens, element: Type, read: (type: Type) => Value): Value {
  if (tokens.take('∅')) return setValue([]);
  if (element.kind === 'pair' && element.left.kind === 'integer' && tokens.take('[')) {
    return sequenceValue(tokens.list(']', () => read(element.right)));
  }
  tokens.expect('{');
  return setValue(tokens.list('}', () => read(element)));
}

function readValue(tokens: Tokens, type: Type, sets: readonly GivenSet[]): Value {
  const read = (part: Type): Value => readValue(tokens, part, sets);
  switch (type.kind) {
    case 'integer':
      return BigInt(tokens.next(/^-?\d+$/));
    case 'boolean':
      return tokens.next(/^(TRUE|FALSE)$/) === 'TRUE';
    case 'string':
      return tokens.next(/^"[^]*"$/).slice(1, -1);
    case 'given': {
      const name = tokens.next();
      const index = sets.find((set) => set.name === type.name)!.elements.indexOf(name);
      return index < 0 ? tokens.fail() : { kind: 'element', index, name };
    }
    case 'set':
      return readSet(tokens, type.element, read);
    case 'pair': {
      tokens.expect('(');
      const left = read(type.left);
      if (!tokens.take('↦')) tokens.expect('|->');
      const pair = pairValue(left, read(type.right));
      tokens.expect(')');
      return pair;
    }
    case 'record': {
      tokens.expect('rec', '(');
      const fields = type.fields.map(({ name, type: part }, i) => {
        tokens.expect(...(i > 0 ? [','] : []), name, ':');
        return { name, value: read(part) };
      });
      tokens.expect(')');
      return { kind: 'record', fields };
    }
    case 'free':
      return tokens.fail();
  }
}

/**
 * Reads a plain B literal, as viab and ProB print it; undefined for any other text. The B front end reads those
 * too, but is far slower on a set of many thousand members.
 */
export function parseValue(text: string, type: Type, sets: readonly GivenSet[]): Value | undefined {
  return Tokens.readWhole(text, TOKEN, (tokens) => readValue(tokens, type, sets));
}
