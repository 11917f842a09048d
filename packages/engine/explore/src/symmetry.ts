import { NONE, NarrowMemo, strideOf, type TransitionSystem, type Word } from '@viab/compile';
import { refuse, sidesOf, type Expr, type Type } from '@viab/ir';

const MOST_PERMUTATIONS = 50_000;

/** For each given set that it moves, where each element goes. */
type Permutation = ReadonlyMap<string, Int32Array>;

/** Replaces a vector by the least of its images under the model's symmetries. */
export class Symmetry {
  private readonly group: readonly Permutation[];
  private readonly movers = new Map<Type, Mover | undefined>();
  private readonly slots: readonly (Mover | undefined)[];
  /** The numbers of the permutations that are still in the running. */
  private readonly candidates: Int32Array;

  constructor(
    private readonly system: TransitionSystem,
    types: readonly Type[],
  ) {
    this.group = generate(
      system.model.symmetries.flatMap((e) => this.generatorsOf(e)),
      system.model.symmetries[0],
    );
    this.slots = types.map((type) => this.moverOf(type));
    this.candidates = new Int32Array(this.group.length);
  }

  canonicalise(vector: Int32Array): void {
    const { candidates, slots } = this;
    let count = candidates.length;
    for (let i = 0; i < count; i++) candidates[i] = i;
    for (let slot = 0; slot < slots.length; slot++) {
      const mover = slots[slot];
      if (!mover) continue;
      let least = 0;
      let kept = 0;
      for (let i = 0; i < count; i++) {
        const image = mover(vector[slot], candidates[i]);
        if (i === 0 || image < least) [least, kept] = [image, 0];
        if (image === least) candidates[kept++] = candidates[i];
      }
      vector[slot] = least;
      count = kept;
    }
  }

  private generatorsOf(e: Expr): Permutation[] {
    const { heap, codec } = this.system.runtime;
    const type =
      e.type.kind === 'set' && e.type.element.kind === 'set' ? sidesOf(e.type.element).left : undefined;
    if (type?.kind !== 'given')
      return refuse('C002', 'a symmetry must be a set of permutations of one given set', e.span);
    return [...heap.words(this.system.formula(e, 'after')())].map((fn) => {
      const images = Int32Array.from(codec.elementsOf(type).keys());
      const maplets = heap.words(fn);
      for (let i = 0; i < maplets.length; i += 2) images[maplets[i]] = maplets[i + 1];
      if (new Set(images).size < images.length)
        refuse('C002', 'a member of the symmetry set is not a permutation', e.span);
      return new Map([[type.name, images]]);
    });
  }

  /** Absent where no permutation changes a value of the type. */
  private moverOf(type: Type, open: readonly string[] = []): Mover | undefined {
    if (!this.mentionsMoved(type, open)) return undefined;
    if (type.kind === 'given') {
      const images = this.group.map((permutation) => permutation.get(type.name));
      return (word, permutation) => images[permutation]?.[word] ?? word;
    }
    const memo = new NarrowMemo();
    // Made on first use, since a free type may contain itself.
    let move: Mover | undefined;
    return (word, permutation) => {
      if (permutation === 0) return word;
      const known = memo.get(word, permutation, 0);
      return known !== NONE
        ? known
        : memo.put(word, permutation, 0, (move ??= this.nodeMover(type))(word, permutation));
    };
  }

  private nodeMover(type: Type): Mover {
    const { heap, sets, codec } = this.system.runtime;
    const shared = (part: Type | undefined): Mover | undefined => {
      if (part && !this.movers.has(part)) this.movers.set(part, this.moverOf(part));
      return part && this.movers.get(part);
    };
    if (type.kind === 'free') {
      const payloads = codec.variantsOf(type).map(({ payload }) => shared(payload));
      return (word, permutation) => {
        const variant = heap.data[word + 1];
        const mover = payloads[variant];
        return mover ? heap.pair(variant, mover(heap.data[word + 2], permutation)) : word;
      };
    }
    // The words of a node go round these types.
    const parts = (
      type.kind === 'set' && strideOf(type) === 2 ? partTypes(type.element) : partTypes(type)
    ).map(shared);
    return (word, permutation) => {
      const mark = heap.top;
      for (let i = 0; i < heap.data[word]; i++) {
        const part = heap.data[word + 1 + i];
        heap.push(parts[i % parts.length]?.(part, permutation) ?? part);
      }
      return type.kind === 'set' ? sets.finish(mark, strideOf(type)) : heap.intern(mark);
    };
  }

  private mentionsMoved(type: Type, open: readonly string[]): boolean {
    if (type.kind === 'given') return this.group.some((permutation) => permutation.has(type.name));
    if (type.kind !== 'free') return partTypes(type).some((part) => this.mentionsMoved(part, open));
    const variants = open.includes(type.name) ? [] : this.system.runtime.codec.variantsOf(type);
    return variants.some(({ payload }) => payload && this.mentionsMoved(payload, [...open, type.name]));
  }
}

/** A value's image under the permutation of this number. */
type Mover = (word: Word, permutation: number) => Word;

function partTypes(type: Type): Type[] {
  if (type.kind === 'record') return type.fields.map((field) => field.type);
  return type.kind === 'pair' ? [type.left, type.right] : type.kind === 'set' ? [type.element] : [];
}

/** All products of the generators, the identity first. */
function generate(generators: readonly Permutation[], source: Expr): Permutation[] {
  const identity = new Map(
    generators.flatMap((generator) =>
      [...generator].map(([set, images]) => [set, images.map((_, i) => i)] as const),
    ),
  );
  const keyOf = (permutation: Permutation): string => [...permutation.values()].join(' ');
  const group = new Map<string, Permutation>([[keyOf(identity), identity]]);
  const needed: Permutation[] = [];
  const after = (first: Permutation, second: Permutation): Permutation =>
    new Map(
      [...first].map(([set, images]) => [set, images.map((image) => second.get(set)?.[image] ?? image)]),
    );
  for (const generator of generators) {
    if (group.has(keyOf(after(identity, generator)))) continue;
    needed.push(generator);
    for (const known of group.values()) {
      for (const product of needed.map((factor) => after(known, factor)))
        if (!group.has(keyOf(product))) group.set(keyOf(product), product);
      if (group.size > MOST_PERMUTATIONS)
        refuse('C002', `the symmetry has more than ${MOST_PERMUTATIONS} permutations`, source.span);
    }
  }
  return [...group.values()];
}
