import { OPERATORS, globalNames, type GivenSet, type Model } from '@viab/ir';
import { Namer, type Spelling } from '@viab/pretty';

/** Keywords of Atelier B and ProB, and the names that mean something in definitions and temporal formulas. */
const RESERVED = new Set([
  ...`MACHINE MODEL SYSTEM REFINEMENT IMPLEMENTATION REFINES CONSTRAINTS SEES USES INCLUDES EXTENDS IMPORTS
    PROMOTES SETS FREETYPES CONSTANTS ABSTRACT_CONSTANTS CONCRETE_CONSTANTS VISIBLE_CONSTANTS HIDDEN_CONSTANTS
    VARIABLES ABSTRACT_VARIABLES CONCRETE_VARIABLES VISIBLE_VARIABLES HIDDEN_VARIABLES PROPERTIES VALUES
    DEFINITIONS INVARIANT ASSERTIONS INITIALISATION INITIALIZATION OPERATIONS EVENTS LOCAL_OPERATIONS BEGIN END
    PRE ASSERT THEN IF ELSIF ELSE SELECT WHEN CASE OF EITHER OR CHOICE ANY WHERE LET BE IN VAR WHILE DO VARIANT
    WITNESS EXPRESSIONS PREDICATES SIGMA PI UNION INTER TRUE FALSE BOOL STRING INTEGER INT NAT NAT1 MAXINT MININT
    REAL FLOAT GOAL SCOPE BA skip rec struct bool btrue bfalse succ pred closure real floor ceiling tree btree
    top const rank father son sons subtree arity bin left right sizet prefix postfix mirror infix`.split(
    /\s+/,
  ),
  ...Object.values(OPERATORS).map(({ spelling }) => spelling),
]);
const SPECIAL_PREFIX = /^(scope_|SET_PREF_|ASSERT_[LC]TL|VIAB_|EXTERNAL_)/;

export const B_SPELLING: Spelling = {
  repair(name) {
    const word = name.replace(/[^\p{L}0-9_]/gu, '_');
    return /^\p{L}/u.test(word) && !SPECIAL_PREFIX.test(word) ? word : `x${word}`;
  },
  isReserved: (name) => RESERVED.has(name),
};

/** The name as it is, in back quotes if need be. */
export function quoteName(name: string): string {
  const plain = B_SPELLING.repair(name) === name && !RESERVED.has(name);
  return plain ? name : `\`${name.replace(/[\\`]/g, '\\$&').replaceAll('\n', '\\n')}\``;
}

const ESCAPES = new Map(Object.entries({ '\n': 'n', '\r': 'r', '\t': 't' }));

export function quoteString(text: string): string {
  return `"${text.replace(/["\\\n\r\t]/g, (character) => `\\${ESCAPES.get(character) ?? character}`)}"`;
}

/** One B name for each name of the model. In B, operations share the name space of the rest. */
export class Names {
  private readonly namer = new Namer<string>(B_SPELLING);
  private readonly mentioned = new Set<string>();

  constructor(private readonly model: Model) {
    this.namer.declare([
      ...globalNames(model).map((name) => [`value ${name}`, name] as const),
      ...model.operations.map(({ name }) => [`operation ${name}`, name] as const),
    ]);
  }

  value(name: string): string {
    return this.namer.name(`value ${name}`, name);
  }

  operation(name: string): string {
    return this.namer.name(`operation ${name}`, name);
  }

  element(setName: string, index: number): string {
    this.mentioned.add(setName);
    return this.value(this.model.sets.find(({ name }) => name === setName)!.elements[index]);
  }

  /** Once all formulas are written: whether the elements can go unnamed, and still read back with their names. */
  staysDeferred({ name, deferred, elements }: GivenSet): boolean {
    const numbered = elements.every((element, i) => this.value(element) === `${this.value(name)}${i + 1}`);
    return deferred && numbered && !this.mentioned.has(name);
  }
}
