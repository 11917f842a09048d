import { templates } from '../generated/templates.js';
import { STANDARD_MODULES } from '../syntax/spelling.js';
import type { Tla } from '../syntax/tree.js';

/** Those of templates/tla/library.hbs. */
// prettier-ignore
export const LIBRARY_OPERATORS = [
  'Defined', 'IsSet', 'While',
  'BDiv', 'BMod', 'BPower', 'BitAnd', 'BitOr', 'BitXor', 'Min', 'Max', 'Sum', 'Product',
  'Least', 'Inter', 'IsProperSubset',
  'Dom', 'Ran', 'Inverse', 'Image', 'InverseImage', 'Apply', 'IsFunction', 'IsOneToOne',
  'DomRestrict', 'DomSubtract', 'RanRestrict', 'RanSubtract', 'Override',
  'Compose', 'DirectProduct', 'ParallelProduct', 'Iterate', 'Closure1', 'Fnc', 'Rel',
  'Pairs', 'AsFunction', 'Range', 'HasPair', 'IsInjective', 'ValuesAt', 'KeysOf',
  'KeepKeys', 'DropKeys', 'KeepValues', 'DropValues', 'AndThen',
  'PartialFunctions', 'Injections', 'PartialInjections', 'InjectiveSequences',
  'IsSequence', 'Last', 'Front', 'Reverse', 'Take', 'Drop', 'Flatten',
] as const;

export type LibraryOperator = (typeof LIBRARY_OPERATORS)[number];

export const library = (name: LibraryOperator, ...operands: Tla[]): Tla => ({
  kind: 'library',
  text: name,
  operands,
});

function wordsOf(text: string): Set<string> {
  return new Set(text.replace(/"(?:\\.|[^"\\])*"|\\\*.*/g, ' ').match(/\\o\b|:>|@@|\w+/g));
}

/** The standard modules that the text needs. */
export function standardModules(text: string): string[] {
  const words = wordsOf(text);
  return [...STANDARD_MODULES]
    .filter(([name, operators]) => name === 'Integers' || [...operators].some((word) => words.has(word)))
    .map(([name]) => name);
}

/** The definitions of these operators and of those that they use. */
export function libraryFor(wanted: ReadonlySet<string>): { names: ReadonlySet<string>; text: string } {
  const text = templates.library({
    use: Object.fromEntries(LIBRARY_OPERATORS.map((name) => [name, wanted.has(name)])),
  });
  const words = wordsOf(text);
  const names = new Set(LIBRARY_OPERATORS.filter((name) => words.has(name)));
  return names.size > wanted.size ? libraryFor(names) : { names, text: text.trim() };
}
