import type { Spelling } from '@viab/pretty';

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** Of the language, of proofs and of configuration files. */
const KEYWORDS =
  words(`ASSUME ASSUMPTION AXIOM BOOLEAN CASE CHOOSE CONSTANT CONSTANTS DOMAIN ELSE ENABLED EXCEPT
  EXTENDS FALSE IF IN INSTANCE LAMBDA LET LOCAL MODULE OTHER RECURSIVE STRING SUBSET THEN THEOREM TRUE UNCHANGED
  UNION VARIABLE VARIABLES WITH ACTION BY COROLLARY DEF DEFINE DEFS HAVE HIDE LEMMA NEW OBVIOUS OMITTED ONLY PICK
  PROOF PROPOSITION PROVE QED STATE SUFFICES TAKE TEMPORAL USE WITNESS ACTION_CONSTRAINT ACTION_CONSTRAINTS ALIAS
  CHECK_DEADLOCK CONSTRAINT CONSTRAINTS INIT INVARIANT INVARIANTS NEXT POSTCONDITION POSTCONDITIONS PROPERTY
  PROPERTIES SPECIFICATION SYMMETRY TYPE TYPE_CONSTRAINT VIEW`);

/** The standard modules that a translation may extend, with the operators that they define. */
export const STANDARD_MODULES: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ['Integers', words('Int Nat')],
  ['FiniteSets', words('Cardinality IsFiniteSet')],
  ['Sequences', words('Append Head Len SelectSeq Seq SubSeq Tail \\o')],
  [
    'TLC',
    words(
      'Any Assert JavaTime Permutations Print PrintT RandomElement SortSeq TLCEval TLCGet TLCSet ToString :> @@',
    ),
  ],
]);

const TOOL_MODULES =
  words(`Bags FiniteSets Integers Json Naturals Randomization RealTime Reals Sequences TLC TLCExt
  Toolbox`);

const GREEK = 'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma'
  .concat(' sigma tau upsilon phi chi psi omega')
  .split(' ');

function repair(name: string): string {
  const word = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[α-ω]/g, (letter) => GREEK[letter.charCodeAt(0) - 'α'.charCodeAt(0)])
    .replace(/\W/gu, '_');
  return /^[A-Za-z]/.test(word) && !/^(WF|SF)(_|$)/.test(word) ? word : `x${word}`;
}

export const FIELD_SPELLING: Spelling = { repair, isReserved: (name) => KEYWORDS.has(name) };

export const MODULE_SPELLING: Spelling = {
  repair,
  isReserved: (name) => KEYWORDS.has(name) || TOOL_MODULES.has(name),
};

/** For a module that also sees these library operators. */
export function spellingBeside(library: ReadonlySet<string>): Spelling {
  const defined = [KEYWORDS, library, ...STANDARD_MODULES.values()];
  return { repair, isReserved: (name) => defined.some((names) => names.has(name)) };
}
