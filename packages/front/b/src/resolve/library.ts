// Declarations for the files of ProB's standard library, in ProB's own convention: EXTERNAL_FUNCTION_F gives the
// type of F. What B can say is a plain definition here.
import type { OperatorName, Source, Span } from '@viab/ir';

const declare = (kind: string, rows: string): string =>
  rows
    .trim()
    .split(/;\s*/)
    .flatMap((row) => {
      const [names, type] = row.split(': ');
      const parameters = /\bT\b/.test(type) ? '(T)' : '';
      return names.split(/\s+/).map((name) => `EXTERNAL_${kind}_${name}${parameters} == ${type};\n`);
    })
    .join('');

const functions = (rows: string): string => declare('FUNCTION', rows);
const predicates = (rows: string): string => declare('PREDICATE', rows);
export const LIBRARY = '(library)/';

export const inLibrary = ({ source }: Span): boolean => source.path.startsWith(LIBRARY);

/** Makes each `@name` one that no machine has. */
export const local = (text: string): string => text.replace(/@(\w+)/g, '`library $1`');

const STRINGS = `${functions(`
  STRING_LENGTH STRING_TO_INT: STRING --> INTEGER;
  STRING_APPEND: STRING * STRING --> STRING;
  STRING_REV STRING_TO_UPPER STRING_TO_LOWER: STRING --> STRING;
  STRING_CONC: seq(STRING) --> STRING;
  STRING_SPLIT: STRING * STRING --> seq(STRING);
  STRING_JOIN: seq(STRING) * STRING --> STRING;
  STRING_CHARS: STRING --> seq(STRING);
  STRING_CODES: STRING --> seq(INTEGER);
  CODES_TO_STRING: seq(INTEGER) --> STRING;
  STRING_PADLEFT: STRING * INTEGER * STRING --> STRING;
  STRING_REPLACE: STRING * STRING * STRING --> STRING;
  SUB_STRING: STRING * INTEGER * INTEGER --> STRING;
  STRING_CONTAINS_STRING GET_STRING_EQUAL_CASE_INSENSITIVE: STRING * STRING --> BOOL;
  GET_STRING_IS_INT GET_STRING_IS_NUMBER GET_STRING_IS_DECIMAL GET_STRING_IS_ALPHANUMERIC: STRING --> BOOL;
  DEC_STRING_TO_INT: STRING * INTEGER --> INTEGER;
  INT_TO_STRING INT_TO_HEX_STRING: INTEGER --> STRING;
  INT_TO_DEC_STRING: INTEGER * INTEGER --> STRING;
  STRING_TO_ENUM: STRING --> T;
  TYPED_STRING_TO_ENUM: POW(T) * STRING --> T;
  TO_STRING TO_STRING_UNICODE STRINGIFY: T --> STRING;
  FORMAT_TO_STRING: STRING * seq(T) --> STRING`)}${predicates(`
  STRING_IS_INT STRING_IS_NUMBER STRING_IS_DECIMAL STRING_IS_ALPHANUMERIC: STRING;
  STRING_EQUAL_CASE_INSENSITIVE: STRING * STRING`)}`;

const CHOOSE = functions('CHOOSE: POW(T) --> T');

const MATH = local(`
  ABS(x) == max({x, -x});
  SIGN(x) == max({-1, min({1, x})});
  FDIV(x, y) == LET @q BE @q = x / y IN IF (x - @q * y) * y < 0 THEN @q - 1 ELSE @q END END;
  CDIV(x, y) == -FDIV(-x, y);
  FACTORIAL(n) == PI(@i).(@i : 1..n | @i);
  GCD(x, y) == max({0} \\/ {@d | @d : 1..max({ABS(x), ABS(y)}) & ABS(x) mod @d = 0 & ABS(y) mod @d = 0});
  ${functions('SIN COS TAN SQRT MSB: INTEGER --> INTEGER; SINx COSx TANx LOGx FMOD: INTEGER * INTEGER --> INTEGER')}`);

/** A check prints nothing, so printing does nothing. */
const IO = `
  PRINT(x) == skip; PRINTF(format, x) == skip; FPRINTF(file, format, x) == skip; SLEEP(time) == skip;
  ${['printf', 'printf1', 'printf_nonvar', 'tprintf', 'iprintf', 'dprintf'].map((name) => `${name}(format, x) == btrue;`).join(' ')}
  fprintf(file, format, x) == btrue; print1(x) == btrue; observe(x) == btrue; tobserve(x) == btrue; observe_fun(x) == btrue;
  vprintf(format, x) == x; fvprintf(file, format, x) == x;
  ${functions(`
    WALLTIME DELTA_WALLTIME RUNTIME ARGC: INTEGER;
    TIME: STRING --> INTEGER;
    ARGV: INTEGER --> STRING;
    GET_INFO READ_LINE READ_FILE_AS_STRING: STRING --> STRING;
    READ_FILE_AS_STRINGS: STRING --> seq(STRING)`)}`;

const META = `${functions(`
  PROB_INFO_STR GET_PREF GET_PREF_DEFAULT: STRING --> STRING;
  PROB_STATISTICS PROJECT_STATISTICS: STRING --> INTEGER;
  PROJECT_INFO: STRING --> POW(STRING);
  MACHINE_INFO: STRING * STRING --> STRING;
  CURRENT_STATE_ID: INTEGER;
  HISTORY: seq(INTEGER);
  STATE_AS_STRING: INTEGER --> STRING;
  GET_IS_ENABLED GET_IS_DET: STRING --> BOOL;
  EVAL: INTEGER * STRING --> T`)}${predicates(`
  SET_PREF: STRING * STRING;
  ENABLED: STRING;
  STATE_SUCC: INTEGER * INTEGER;
  STATE_TRANS: INTEGER * STRING * INTEGER;
  STATE_SAT: INTEGER * STRING`)}`;

const DEFINITION_FILES = new Map([
  ['LibraryStrings.def', STRINGS],
  ['CHOOSE.def', `${CHOOSE}${local('MU(s) == ({TRUE} * s)(TRUE)')}`],
  [
    'SORT.def',
    local(`
      ${CHOOSE}
      SORT(s) == {(@x).@x : s | card({@y | @y : s & CHOOSE({@x, @y}) = @y}) |-> @x};
      SQUASH(f) == {(@i, @x).@i |-> @x : f | card({@j | @j : dom(f) & @j <= @i}) |-> @x}`),
  ],
  [
    'LibraryBits.def',
    `${functions('BAND BOR BXOR: INTEGER * INTEGER --> INTEGER')}
     BNOT(x) == -1 - x;
     BLSHIFT(x, n) == x * 2 ** n;
     BRSHIFT(x, n) == (x - BAND(x, 2 ** n - 1)) / 2 ** n`,
  ],
  ['LibraryMath.def', MATH],
  [
    'LibraryProB.def',
    `${predicates('ASSERT_TRUE: BOOL')}
     ASSERT_EXPR(condition, message, x) == IF ASSERT_TRUE(condition) THEN x ELSE x END;
     FORCE(x) == x; COPY(x) == x; ENUM(x) == x`,
  ],
  ['LibraryIO.def', IO],
  ['LibraryMeta.def', META],
  [
    'LibraryHash.def',
    functions('HASH: T --> INTEGER; SHA_HASH: T --> seq(INTEGER); SHA_HASH_HEX: T --> STRING'),
  ],
  [
    'LibraryRandom.def',
    functions(
      'RANDOM: INTEGER * INTEGER --> INTEGER; random_element: POW(T) --> T; random_subset: POW(T) --> POW(T); random_ordering: POW(T) --> seq(T)',
    ),
  ],
  [
    'LibraryRegex.def',
    functions(
      'REGEX_REPLACE: STRING * STRING * STRING --> STRING; REGEX_SEARCH_STR: STRING * STRING --> STRING; REGEX_SEARCH_ALL: STRING * STRING --> seq(STRING);' +
        'REGEX_SEARCH: STRING * INTEGER * STRING --> struct(length:INTEGER, position:INTEGER, string:STRING, submatches:seq(STRING))',
    ) + predicates('REGEX_MATCH: STRING * STRING; IS_REGEX: STRING'),
  ],
]);

/** A machine whose constants wrap library functions; each row is the constant, the function and its domain. */
function wrappers(name: string, rows: readonly (readonly string[])[]): [string, string] {
  const equations = rows.map(([constant, wrapped, ...sets]) => {
    const variables = ['x', 'y'].slice(0, sets.length);
    const where = sets.map((set, i) => `${variables[i]} : ${set}`).join(' & ');
    return `${constant} = %(${variables}).(${where} | ${wrapped}(${variables}))`;
  });
  const text = `MACHINE ${name} DEFINITIONS "${name}.def"
    ABSTRACT_CONSTANTS ${rows.map(([constant]) => constant)}
    PROPERTIES ${equations.join(' &\n')} END`;
  return [`${name}.mch`, text];
}

const MACHINES = new Map([
  wrappers('LibraryStrings', [
    ['length', 'STRING_LENGTH', 'STRING'],
    ['append', 'STRING_APPEND', 'STRING', 'STRING'],
    ['split', 'STRING_SPLIT', 'STRING', 'STRING'],
    ['join', 'STRING_JOIN', 'seq(STRING)', 'STRING'],
    ['chars', 'STRING_CHARS', 'STRING'],
    ['codes', 'STRING_CODES', 'STRING'],
  ]),
  wrappers('LibraryMath', [
    ['abs', 'ABS', 'INTEGER'],
    ['sign', 'SIGN', 'INTEGER'],
    ['gcd', 'GCD', 'INTEGER', 'INTEGER'],
    ['factorial', 'FACTORIAL', 'NATURAL'],
    ['sin', 'SIN', 'INTEGER'],
    ['cos', 'COS', 'INTEGER'],
    ['tan', 'TAN', 'INTEGER'],
  ]),
]);

/** Whatever the case of its name, as on the systems where most machines are written. */
export function libraryFile(file: string): Source | undefined {
  const named = ([name]: [string, string]): boolean => name.toLowerCase() === file.toLowerCase();
  const definitions = [...DEFINITION_FILES].find(named);
  const [name, text] = definitions ?? [...MACHINES].find(named) ?? [];
  return text === undefined
    ? undefined
    : { path: LIBRARY + name, text: definitions ? `DEFINITIONS ${text}` : text };
}

/** The library file that gives a meaning in B to this name, which ProB treats as external. */
export function libraryDefining(name: string): string | undefined {
  const heads = (text: string): string[] => text.match(/\w+(?=\([^)]*\) ==)/g) ?? [];
  return [...DEFINITION_FILES].find(([, text]) => heads(text).includes(name))?.[0];
}

/** The external functions that are operators of the representation. */
export const EXTERNAL_OPERATORS: ReadonlyMap<string, OperatorName> = new Map([
  ['CHOOSE', 'choose'],
  ['BAND', 'bitAnd'],
  ['BOR', 'bitOr'],
  ['BXOR', 'bitXor'],
  ['STRING_LENGTH', 'stringSize'],
  ['STRING_APPEND', 'stringConcatenate'],
]);
