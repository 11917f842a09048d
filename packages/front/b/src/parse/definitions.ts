import { Refusal, refuse, type Diagnostic, type Source } from '@viab/ir';
import type { Token } from 'antlr4ng';
import { BLexer as T } from '../generated/BLexer.js';
import type { Definition, DefinitionItem, Statement } from './ast.js';
import { parseFormula, readName, readNames, readString } from './formulas.js';
import { readSequence } from './statements.js';
import { Tokens, wholeOf } from './tokens.js';

const OPENERS = new Set([
  T.BEGIN,
  T.CHECKED,
  T.IF,
  T.SELECT,
  T.CASE,
  T.EITHER,
  T.CHOICE,
  T.ANY,
  T.LET,
  T.VAR,
  T.WHILE,
]);

// prettier-ignore
const CLAUSES = new Set([
  T.REFINES, T.REFERENCES, T.NAMES, T.PROPERTIES, T.SETS, T.FREETYPES, T.VALUES, T.ASSERTIONS,
  T.INITIALISATION, T.OPERATIONS,
]);

/** Separates the DEFINITIONS clauses from the rest of the text. Errors in them go to `errors`. */
export function cutDefinitions(
  tokens: Tokens,
  errors: Diagnostic[],
): { items: DefinitionItem[]; rest: Token[] } {
  const { all } = tokens;
  const items: DefinitionItem[] = [];
  const rest: Token[] = [];
  for (let at = 0; at < all.length;) {
    if (!opensDefinitions(all, at)) {
      rest.push(all[at++]);
      continue;
    }
    const end = endOfClause(all, at + 1);
    for (const piece of split(all.slice(at + 1, end)))
      collecting(errors, () => items.push(readItem(tokens, piece)));
    at = end;
  }
  return { items, rest };
}

export function parseDefinitionFile(source: Source): DefinitionItem[] {
  const tokens = new Tokens(wholeOf(source));
  const errors: Diagnostic[] = [];
  const { items, rest } = cutDefinitions(tokens, errors);
  if (errors.length > 0) throw new Refusal(errors);
  if (rest.length > 0)
    refuse('B002', 'a definition file holds only a DEFINITIONS clause', tokens.span(rest[0]));
  return items;
}

/** The body of a definition given outside any file. */
export function parseBody(source: Source): Pick<Definition, 'formula' | 'statement'> {
  const tokens = new Tokens(wholeOf(source));
  return readBody(tokens, tokens.all);
}

export function saysTrue(definition: Definition | undefined): boolean {
  const body = definition?.formula();
  return body?.kind === 'name' && body.text === 'TRUE';
}

/** Runs the action, and adds what it refuses to the list. */
export function collecting<R>(errors: Diagnostic[], action: () => R): R | undefined {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    errors.push(...cause.diagnostics);
    return undefined;
  }
}

/** ProB's EXPRESSIONS and PREDICATES hold definitions too; elsewhere those words are plain names. */
function opensDefinitions(all: readonly Token[], at: number): boolean {
  const { type, text } = all[at];
  return (
    type === T.DEFINITIONS ||
    ((text === 'EXPRESSIONS' || text === 'PREDICATES') && all[at + 1]?.type === T.NAME)
  );
}

function endOfClause(all: readonly Token[], from: number): number {
  const open: number[] = [];
  for (let at = from; at < all.length; at++) {
    const { type } = all[at];
    if (CLAUSES.has(type) || opensDefinitions(all, at) || (type === T.INVARIANT && open.at(-1) !== T.WHILE))
      return at;
    if (OPENERS.has(type) || (type === T.WHEN && open.at(-1) !== T.SELECT))
      open.push(type === T.WHEN ? T.SELECT : type);
    if (
      type === T.END &&
      (open.pop() === undefined || (at === all.length - 1 && all[0].type !== T.DEFINITIONS))
    )
      return at;
  }
  return all.length;
}

/** A `;` inside a body composes; it separates only where a head or a file name follows. */
function split(clause: readonly Token[]): Token[][] {
  const startsItem = (at: number): boolean => {
    if (at === clause.length || clause[at].type === T.SEMICOLON) return true;
    if (clause[at].type === T.STRING) return at + 1 === clause.length || clause[at + 1].type === T.SEMICOLON;
    let next = at + 1;
    while ([T.LEFT_PARENTHESIS, T.NAME, T.COMMA, T.RIGHT_PARENTHESIS].includes(clause[next]?.type)) next++;
    return clause[next]?.type === T.DEFINED_AS;
  };
  const pieces: Token[][] = [[]];
  clause.forEach((token, at) => {
    if (token.type === T.SEMICOLON && startsItem(at + 1)) pieces.push([]);
    else pieces[pieces.length - 1].push(token);
  });
  return pieces.filter((piece) => piece.length > 0);
}

function readItem(tokens: Tokens, piece: Token[]): DefinitionItem {
  const [first] = piece;
  if (piece.length === 1 && first.type === T.STRING) {
    const { value, span } = readString(first, tokens.span(first));
    return { file: value, span };
  }
  const sign = piece.findIndex((token) => token.type === T.DEFINED_AS);
  if (sign < 1 || sign === piece.length - 1) {
    refuse('B002', 'a definition has the form `name == body` or `name(x, y) == body`', tokens.span(first));
  }
  const another = piece.slice(sign + 1).find((token) => token.type === T.DEFINED_AS);
  if (another)
    refuse(
      'B002',
      'unexpected `==`',
      tokens.span(another),
      'equality is written `=`, and definitions are separated by `;`',
    );
  const head = tokens.parse((parser) => parser.definitionHead(), piece.slice(0, sign));
  return {
    name: readName(tokens, head.NAME()),
    parameters: readNames(tokens, head.parameters()?.names()),
    label: tokens.pragmasOf(first, 'label').at(0)?.value,
    called: tokens.pragmasOf(first, 'definition').length > 0,
    ...readBody(tokens, piece.slice(sign + 1)),
  };
}

const SUBSTITUTION_ONLY = new Set([T.ASSIGN, T.BECOMES_MEMBER, T.OUTPUT, T.NOTHING, T.WHEN, ...OPENERS]);
SUBSTITUTION_ONLY.delete(T.IF);
SUBSTITUTION_ONLY.delete(T.LET);

function readBody(tokens: Tokens, body: Token[]): Pick<Definition, 'formula' | 'statement'> {
  const parseStatement = (): Statement =>
    readSequence(tokens, tokens.parse((parser) => parser.wholeSubstitution(), body).sequence());
  const errors: Diagnostic[] = [];
  const mayBeFormula = !body.some(({ type }) => SUBSTITUTION_ONLY.has(type));
  const formula = mayBeFormula ? collecting(errors, () => parseFormula(tokens, body)) : undefined;
  let statement = formula ? undefined : collecting(mayBeFormula ? [] : errors, parseStatement);
  if (!formula && !statement) throw new Refusal(errors);
  return { formula: () => formula, statement: () => (statement ??= collecting([], parseStatement)) };
}
