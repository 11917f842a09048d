// From a command's scope to the atoms that each signature must and may hold.
import { refuse } from '@viab/ir';
import type { Bound } from '../parse/ast.js';
import { STRING, UNIV, type Command, type Sig, type Specification } from '../resolve/entities.js';

const DEFAULT_SCOPE = 3;
const DEFAULT_BIT_WIDTH = 4;
const DEFAULT_SEQUENCE_LENGTH = 4;
const DEFAULT_STEPS = 10;
const WIDEST_INTEGER = 30;
const MOST_ATOMS = 20_000;

export interface Extent {
  readonly size: number;
  readonly isExact: boolean;
  /** Indices into `Scopes.atoms`. */
  readonly lower: readonly number[];
  readonly upper: number[];
}

export interface Scopes {
  /** For each atom, the signature that it was made for. */
  readonly atoms: readonly Sig[];
  /** Of the primitive signatures. */
  readonly extents: ReadonlyMap<Sig, Extent>;
  readonly bitWidth: number;
  readonly sequenceLength: number;
  readonly strings: number;
  /** The number of states in a trace. */
  readonly steps: number;
  readonly isUnbounded: boolean;
  readonly stepsBound?: Bound;
}

const isStatic = (sig: Sig, word: string): boolean => sig.qualifiers.has(word) && !sig.qualifiers.has('var');

function objection(sig: Sig, { count, isExact, upTo }: Bound): string | undefined {
  if (upTo !== undefined) return 'only `steps` can have a range';
  if (sig === STRING) return isExact ? undefined : 'the scope of String must be exact';
  if (!sig.text || sig.supersets || sig.qualifiers.has('enum')) return `${sig.name} cannot be given a scope`;
  if (sig.qualifiers.has('var') && (isExact || sig.parent !== UNIV))
    return `${sig.name} is \`var\`, so it can have a scope only if it is top-level, and never an exact one`;
  const isTooMany = count > 1 && (isStatic(sig, 'one') || isStatic(sig, 'lone'));
  const isTooFew = count < 1 && (sig.qualifiers.has('one') || sig.qualifiers.has('some'));
  return isTooMany || isTooFew
    ? `the multiplicity of ${sig.name} does not allow a scope of ${count}`
    : undefined;
}

/** Applies Alloy's three rules, each only where those before it give nothing more. */
function deriveSizes(
  sigs: readonly Sig[],
  sizes: Map<Sig, number>,
  { text }: Command,
  isDefault: boolean,
): void {
  const open = (sig: Sig): boolean => !sizes.has(sig);
  function fromAbstract(sig: Sig): boolean {
    const missing = [sig, ...sig.children].filter(open);
    if (!sig.qualifiers.has('abstract') || sig.children.length === 0 || missing.length !== 1) return false;
    const sum = sig.children.reduce((total, child) => total + (sizes.get(child) ?? 0), 0);
    return !!sizes.set(missing[0], missing[0] === sig ? sum : Math.max(0, sizes.get(sig)! - sum));
  }
  function fromOverall(sig: Sig): boolean {
    if (sig.parent !== UNIV || !open(sig)) return false;
    const size = text.overall ?? (isDefault ? DEFAULT_SCOPE : undefined);
    const help = `add \`3 ${sig.name}\`, or give an overall scope with \`for 3 but …\``;
    return !!sizes.set(
      sig,
      size ?? refuse('A031', `this command gives no scope for ${sig.name}`, text.span, help),
    );
  }
  const fromParent = (sig: Sig): boolean =>
    open(sig) && sizes.has(sig.parent!) && !!sizes.set(sig, sizes.get(sig.parent!)!);
  while ([fromAbstract, fromOverall, fromParent].some((rule) => sigs.filter(rule).length > 0));
}

export function scopesOf(specification: Specification, command: Command): Scopes {
  const sigs = specification.sigs.filter((sig) => !sig.supersets);
  const sizes = new Map<Sig, number>();
  const exact = new Set(specification.exact);
  for (const { sig, bound } of command.scopes) {
    const problem = sizes.has(sig) ? `${sig.name} is given two scopes` : objection(sig, bound);
    if (problem) refuse('A032', problem, bound.span);
    sizes.set(sig, bound.count);
    if (bound.isExact) exact.add(sig);
  }
  for (const sig of sigs) {
    if (isStatic(sig, 'one')) exact.add(sig);
    if (isStatic(sig, 'one') || (isStatic(sig, 'lone') && !sizes.has(sig))) sizes.set(sig, 1);
  }
  deriveSizes(sigs, sizes, command, command.scopes.length === 0);

  const atoms: Sig[] = [];
  const extents = new Map<Sig, Extent>();
  function allot(sig: Sig): readonly number[] {
    const upper = sig.children.flatMap(allot);
    const inherited = [...upper];
    const [size, isExact] = [Math.max(sizes.get(sig)!, upper.length), exact.has(sig)];
    if (atoms.length + size > MOST_ATOMS)
      refuse('A032', `the scope has more than ${MOST_ATOMS} atoms`, command.text.span);
    while ((isExact || sig.parent === UNIV) && upper.length < size) upper.push(atoms.push(sig) - 1);
    extents.set(sig, { size, isExact, lower: isExact ? [...upper] : inherited, upper });
    return extents.get(sig)!.lower;
  }
  function share(sig: Sig): void {
    const taken = new Set(sig.children.flatMap((child) => extents.get(child)!.lower));
    const floating = extents.get(sig)!.upper.filter((atom) => !taken.has(atom));
    for (const child of sig.children) {
      const { size, lower, upper } = extents.get(child)!;
      if (size > lower.length) upper.push(...floating);
      share(child);
    }
  }
  for (const sig of sigs.filter(({ parent }) => parent === UNIV)) {
    allot(sig);
    share(sig);
  }
  return { atoms, extents, strings: sizes.get(STRING) ?? 0, ...otherBounds(command) };
}

function otherBounds({ text }: Command): Omit<Scopes, 'atoms' | 'extents' | 'strings'> {
  const find = (...subjects: string[]): Bound | undefined => {
    const [bound, again] = text.bounds.filter(({ subject }) => subjects.includes(subject.text));
    if (again) refuse('A032', `${again.subject.text} is given two scopes`, again.span);
    if (bound?.upTo !== undefined && subjects[0] !== 'steps')
      refuse('A032', 'only `steps` can have a range', bound.span);
    return bound;
  };
  const [integers, sequences, steps] = [find('Int', 'int'), find('seq'), find('steps')];
  const bitWidth = integers?.count ?? DEFAULT_BIT_WIDTH;
  if (bitWidth > WIDEST_INTEGER)
    refuse('A032', `integers have at most ${WIDEST_INTEGER} bits`, integers!.span);
  const longest = Math.max(0, 2 ** (bitWidth - 1) - 1);
  if (sequences && sequences.count > longest)
    refuse(
      'A032',
      `with integers of ${bitWidth} bits, a sequence has at most ${longest} items`,
      sequences.span,
      'raise the scope of Int',
    );
  if (steps && (steps.count < 1 || steps.count > (steps.upTo ?? Infinity)))
    refuse('A032', 'the range of steps is empty, or starts below 1', steps.span);
  const isUnbounded = steps?.upTo === Infinity;
  return {
    bitWidth,
    sequenceLength: sequences?.count ?? Math.min(text.overall ?? DEFAULT_SEQUENCE_LENGTH, longest),
    steps: isUnbounded
      ? Math.max(steps.count, DEFAULT_STEPS)
      : (steps?.upTo ?? steps?.count ?? DEFAULT_STEPS),
    isUnbounded,
    stepsBound: steps,
  };
}
