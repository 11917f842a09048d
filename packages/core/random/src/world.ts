// The names, types and literals of one random model.
import {
  BOOLEAN,
  INTEGER,
  NOWHERE,
  STRING,
  build,
  freeType,
  givenType,
  pairType,
  recordType,
  relationType,
  sequenceType,
  setType,
  type Declaration,
  type Definition,
  type Expr,
  type FreeType,
  type GivenSet,
  type Type,
} from '@viab/ir';
import type { Dice } from './dice.js';

export interface RandomOptions {
  /** Whether a formula may be evaluated outside its domain. By default it may. */
  readonly illDefined?: boolean;
  /** Whether integers may pass 32 bits. By default they may. */
  readonly bigIntegers?: boolean;
  /** Whether there may be temporal properties. By default there may. */
  readonly temporal?: boolean;
}

/** Names that some language reserves or forbids. */
const AWKWARD_NAMES = [
  'Init',
  'Next',
  'vars',
  'Seq',
  'Len',
  'CASE',
  'card',
  'id',
  'END',
  'a b',
  'größe',
  '_x',
  '9lives',
  'WF_x',
  'constructor',
  '__proto__',
  'x.y',
  'new',
];
const STRINGS = ['', 'a', 'b', 'ab', 'B', 'say "hi"', 'back\\slash', 'é'];
/** Around the limits of small integers, 32-bit integers and doubles. */
const EDGES = [29n, 30n, 31n, 32n, 53n, 64n].map((bits) => 2n ** bits);

export class World {
  readonly sets: GivenSet[] = [];
  readonly freeTypes: FreeType[] = [];
  readonly definitions: Definition[] = [];
  private readonly taken = new Set<string>();

  constructor(
    readonly dice: Dice,
    readonly options: Required<RandomOptions>,
  ) {
    dice.several(1, 2, () => {
      const name = this.name('Set');
      const deferred = dice.chance(0.3);
      const elements = dice.several(dice.chance(0.1) ? 1 : 2, 3, (i) =>
        deferred ? `${name}_${i + 1}` : this.name('el'),
      );
      this.sets.push({ name, span: NOWHERE, elements, deferred });
    });
    if (dice.chance(0.3)) this.addFreeType();
  }

  name(stem: string): string {
    const awkward = this.dice.chance(0.02) && this.dice.pick(AWKWARD_NAMES);
    const name = awkward && !this.taken.has(awkward) ? awkward : `${stem}${this.taken.size}`;
    this.taken.add(name);
    return name;
  }

  declare(stem: string, type: Type): Declaration {
    return build.declare(this.name(stem), type);
  }

  freeTypeOf(type: Type): FreeType {
    return this.freeTypes.find(({ name }) => type.kind === 'free' && name === type.name)!;
  }

  type(depth = 2): Type {
    const { dice } = this;
    const inner = (): Type => this.type(depth - 1);
    return dice.oneOf<Type>(
      [6, () => INTEGER],
      [1.5, () => BOOLEAN],
      [0.5, () => STRING],
      [3, () => givenType(dice.pick(this.sets).name)],
      [this.freeTypes.length * 2, () => freeType(dice.pick(this.freeTypes).name)],
      [depth > 0 && 3, () => setType(inner())],
      [depth > 0 && 2, () => relationType(this.type(0), inner())],
      [depth > 0 && 1.5, () => sequenceType(inner())],
      [depth > 0 && 1, () => pairType(inner(), inner())],
      [
        depth > 0 && 1,
        () =>
          recordType(
            dice
              .shuffled(['fa', 'fb', 'fc'])
              .slice(dice.below(3))
              .map((name) => ({ name, type: inner() })),
          ),
      ],
    );
  }

  /** Whether the type has so few values that all of them can be tried. */
  isSmall(type: Type): boolean {
    const isTiny = ({ kind }: Type): boolean => kind === 'boolean' || kind === 'given';
    return (
      isTiny(type) ||
      (type.kind === 'set' && isTiny(type.element)) ||
      (type.kind === 'pair' && isTiny(type.left) && isTiny(type.right))
    );
  }

  /** A formula that builds a value of the type from its parts. */
  compose(type: Type, part: (type: Type) => Expr, isLeaf: boolean): Expr {
    const { dice } = this;
    switch (type.kind) {
      case 'integer':
        return build.integer(this.integer());
      case 'boolean':
        return build.boolean(dice.chance(0.5));
      case 'string':
        return build.string(dice.pick(STRINGS));
      case 'given':
        return build.element(
          type.name,
          dice.below(this.sets.find(({ name }) => name === type.name)!.elements.length),
        );
      case 'free': {
        const of = this.freeTypeOf(type);
        const { name, payload } = isLeaf && dice.chance(0.5) ? of.variants[0] : dice.pick(of.variants);
        return build.construct(of, name, payload ? [part(payload)] : []);
      }
      case 'pair':
        return build.pair(part(type.left), part(type.right));
      case 'record':
        return build.record(type.fields.map(({ name, type: of }) => ({ name, value: part(of) })));
      case 'set': {
        const { element } = type;
        const least = dice.chance(0.15) ? 0 : 1;
        const parts = (of: Type): Expr[] => dice.several(least, least * 3, () => part(of));
        const isSequence = element.kind === 'pair' && element.left.kind === 'integer' && dice.chance(0.7);
        return isSequence
          ? build.sequence(element.right, parts(element.right))
          : build.set(element, parts(element));
      }
    }
  }

  literal(type: Type): Expr {
    return this.compose(type, (part) => this.literal(part), true);
  }

  private integer(): bigint {
    const { dice } = this;
    return dice.oneOf(
      [20, () => BigInt(dice.between(0, 3))],
      [4, () => BigInt(dice.between(-3, 8))],
      [
        this.options.bigIntegers && 1,
        () => (dice.pick(EDGES) + BigInt(dice.between(-1, 1))) * dice.pick([1n, -1n]),
      ],
    );
  }

  private addFreeType(): void {
    const { dice } = this;
    const name = this.name('Sum');
    const payload = (): Type => (dice.chance(0.25) ? pairType(this.type(0), freeType(name)) : this.type(1));
    const others = dice.several(1, 2, () => ({ name: this.name('wrap'), payload: payload() }));
    this.freeTypes.push({ name, span: NOWHERE, variants: [{ name: this.name('none') }, ...others] });
  }
}
