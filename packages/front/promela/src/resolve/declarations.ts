import { refuse, type Span } from '@viab/ir';
import type * as P from '../generated/PromelaParser.js';
import type { ChannelType, Term, Variable } from '../program.js';
import { BYTE, NAMED_TYPES, mtype, unsigned, type ScalarType } from '../types.js';
import { declaredTwice, type Shape } from './scope.js';
import type { Terms } from './terms.js';

const MAX_SCALARS = 65_536;
const MAX_CAPACITY = 32_767;
const MAX_MTYPES = 255;

type Fields = ReadonlyMap<string, Declared>;

/** One name of a declaration, or one field of a `typedef`. */
export interface Declared {
  readonly name: string;
  readonly span: Span;
  readonly type: ScalarType | Fields;
  readonly length?: number;
  readonly hidden: boolean;
  readonly initial: readonly Term[];
  readonly channel?: ChannelType;
}

const isStructure = (type: Declared['type']): type is Fields => type instanceof Map;

function scalarTypes({ type, length = 1 }: Pick<Declared, 'type' | 'length'>): ScalarType[] {
  const one = isStructure(type) ? [...type.values()].flatMap(scalarTypes) : [type];
  return Array.from({ length }, () => one).flat();
}

/** Spin keeps a bit in a whole byte where it cannot pack it: in an array, and as a message's only field. */
const unpacked = (type: ScalarType): ScalarType => (type.max === 1 ? BYTE : type);

/** Gives each scalar field a variable of its own. */
export function instantiate(declared: Declared, owner?: string, above: Variable['path'] = []): Shape {
  const { name, span, type, length, hidden, initial, channel } = declared;
  const path = [...above, { name, length }];
  if (isStructure(type)) {
    const fields = [...type.values()].map(
      (field) => [field.name, instantiate({ ...field, span, hidden }, owner, path)] as const,
    );
    return { span, length, fields: new Map(fields) };
  }
  const size = path.reduce((product, part) => product * (part.length ?? 1), 1);
  return {
    span,
    length,
    variable: { path, span, type: length ? unpacked(type) : type, size, owner, hidden, initial, channel },
  };
}

/** The types that a model defines, and the reading of declarations. */
export class Declarations {
  readonly mtypes = new Map<string, string[]>();
  private readonly typedefs = new Map<string, { readonly span: Span; readonly fields: Fields }>();

  constructor(private readonly globals: Terms) {}

  /** Spin numbers the names of one declaration from the right. */
  addMtypes(declaration: P.MtypesContext): void {
    const { syntax, scope } = this.globals;
    const group = declaration._group?.text ?? '';
    const names = this.mtypes.get(group) ?? [];
    this.mtypes.set(group, names);
    for (const name of declaration._names.toReversed()) {
      const span = syntax.span(name);
      if (names.push(name.text!) > MAX_MTYPES)
        refuse('P013', `there are more than ${MAX_MTYPES} mtype names`, span);
      scope.declare(name.text!, {
        span,
        mtype: { kind: 'constant', value: names.length, mtype: name.text, span },
      });
    }
  }

  addTypedef(typedef: P.TypedefContext): void {
    const name = typedef.TYPE_NAME().getText();
    const span = this.globals.syntax.span(typedef.TYPE_NAME());
    const earlier = this.typedefs.get(name);
    if (earlier) declaredTwice(name, span, earlier.span);
    const fields = new Map<string, Declared>();
    for (const declaration of typedef.declaration()) {
      for (const field of this.read(declaration, this.globals)) {
        if (fields.has(field.name)) declaredTwice(field.name, field.span, fields.get(field.name)!.span);
        fields.set(field.name, field);
      }
    }
    this.typedefs.set(name, { span, fields });
  }

  /** One name at a time, so that the caller can declare each before the next is read. */
  *read(declaration: P.DeclarationContext, terms: Terms): Generator<Declared> {
    const hidden = declaration.VISIBILITY()?.getText() === 'hidden';
    for (const declarator of declaration.declarator()) {
      const name = declarator.NAME().getText();
      const span = terms.syntax.span(declarator);
      const type = this.type(declaration.type(), span, declarator._width?.text);
      const length =
        declarator._length && terms.number(declarator._length, 'the length of an array', 1, MAX_SCALARS);
      if (scalarTypes({ type }).length * (length ?? 1) > MAX_SCALARS)
        refuse('P013', `\`${name}\` holds more than ${MAX_SCALARS} values`, span);
      const declared = { name, span, type, length, hidden, initial: [] };
      const initializer = declarator.initializer();
      yield initializer ? this.initialised(declared, initializer, terms) : declared;
    }
  }

  private initialised(declared: Declared, initializer: P.InitializerContext, terms: Terms): Declared {
    const { name, span, type, length } = declared;
    if (isStructure(type)) refuse('P013', `the structure \`${name}\` cannot have an initial value`, span);
    if (initializer._value) return { ...declared, initial: [terms.term(initializer._value)] };
    if (!initializer._capacity) {
      if (length === undefined) refuse('P013', `\`${name}\` is not an array`, span);
      return { ...declared, initial: terms.arguments(initializer.arguments()) };
    }
    if (type.kind !== 'chan') refuse('P013', `\`${name}\` is not a channel`, span);
    const capacity = terms.number(initializer._capacity, 'the capacity of a channel', 0, MAX_CAPACITY);
    const fields = initializer.type_().flatMap((field) => scalarTypes({ type: this.type(field, span) }));
    return {
      ...declared,
      channel: { capacity, fields: fields.length === 1 ? fields.map(unpacked) : fields },
    };
  }

  private type(type: P.TypeContext, span: Span, width?: string): Declared['type'] {
    const name = type.start!.text!;
    if (name === 'unsigned') {
      if (Number(width) >= 1 && Number(width) <= 31) return unsigned(Number(width));
      refuse('P013', 'an `unsigned` needs a width from 1 to 31', span, 'write `unsigned x : 3`');
    }
    if (width) refuse('P013', 'only an `unsigned` has a width', span);
    if (type.MTYPE()) return mtype(type.NAME()?.getText() ?? '');
    const known = NAMED_TYPES.get(name) ?? this.typedefs.get(name)?.fields;
    return known ?? refuse('P013', `the structure \`${name}\` cannot contain itself`, span);
  }
}
