import { joinSpans, refuse } from '@viab/ir';
import { PromelaLexer as T } from '../generated/PromelaLexer.js';
import type { Lexeme } from './lexemes.js';

const table = (rows: readonly (readonly [number, string])[]): ReadonlyMap<string, number> =>
  new Map(rows.flatMap(([type, words]) => words.split(' ').map((word) => [word, type] as const)));

// prettier-ignore
const KEYWORDS = table([
  [T.ACTIVE, 'active'], [T.ASSERT, 'assert'], [T.ATOMIC, 'atomic'], [T.BREAK, 'break'],
  [T.D_PROCTYPE, 'D_proctype'], [T.D_STEP, 'd_step'], [T.DO, 'do'], [T.ELSE, 'else'], [T.EVAL, 'eval'],
  [T.FI, 'fi'], [T.FOR, 'for'], [T.GOTO, 'goto'], [T.IF, 'if'], [T.INIT, 'init'], [T.LTL, 'ltl'],
  [T.MTYPE, 'mtype'], [T.NEVER, 'never'], [T.OD, 'od'], [T.OF, 'of'], [T.PRINTF, 'printf'],
  [T.PRINTM, 'printm'], [T.PRIORITY, 'priority'], [T.PROCTYPE, 'proctype'], [T.PROVIDED, 'provided'],
  [T.RETURN, 'return'], [T.RUN, 'run'], [T.SELECT, 'select'], [T.SET_PRIORITY, 'set_priority'],
  [T.TYPEDEF, 'typedef'], [T.UNLESS, 'unless'],
  [T.BUILTIN, 'timeout np_ _pid _nr_pr _last'],
  [T.CHANNEL_TEST, 'len empty nempty full nfull'],
  [T.EXCLUSIVE, 'xr xs'],
  [T.PROCESS_QUERY, 'enabled pc_value get_priority'],
  [T.TRACE, 'trace notrace'],
  [T.TRUTH, 'true false skip'],
  [T.TYPE, 'bit bool byte pid short int unsigned chan'],
  [T.VISIBILITY, 'hidden show local'],
]);

/** What has a meaning of its own inside an `ltl` block. */
const TEMPORAL = table([
  [T.TEMPORAL_PREFIX, '[] <> X always eventually next'],
  [T.TEMPORAL_INFIX, '-> <-> U V W until stronguntil weakuntil release implies equivalent'],
  [T.OPERATOR, '/\\ \\/'],
]);

const EMBEDDED_C = new Set(['c_code', 'c_decl', 'c_expr', 'c_state', 'c_track']);

const typesOf = (...types: number[]): ReadonlySet<number> => new Set(types);

// prettier-ignore
const ENDS_STATEMENT = typesOf(
  T.CLOSE, T.CLOSE_BRACKET, T.OD, T.FI, T.BREAK, T.NAME, T.NUMBER, T.CHARACTER, T.TRUTH, T.BUILTIN,
  T.INCREMENT, T.DECREMENT, T.GREATER,
);
// prettier-ignore
const CANNOT_START_STATEMENT = typesOf(
  T.OPERATOR, T.LESS, T.GREATER, T.ASSIGN, T.COMMA, T.COLON, T.DOT, T.RECEIVE, T.RANDOM_RECEIVE, T.OPEN_BRACKET,
  T.SEMICOLON, T.ARROW, T.OPTION, T.FI, T.OD, T.CLOSE_BRACE, T.UNLESS, T.OF, T.PRIORITY,
);

function namesAfter(lexemes: readonly Lexeme[], ...keywords: string[]): Set<string> {
  return new Set(lexemes.filter((_, i) => keywords.includes(lexemes[i - 1]?.text)).map(({ text }) => text));
}

function refuseUnsupported({ type, text, span }: Lexeme): void {
  if (EMBEDDED_C.has(text))
    refuse('P007', `embedded C (\`${text}\`) is not supported`, span, 'state it in Promela');

  if (type === T.OTHER) {
    const problem =
      text === '"' ? 'this string is never closed' : `unexpected character ${JSON.stringify(text)}`;
    refuse('P001', problem, span);
  }
}

/** Tells keywords, proctypes and types from other names, and finds the operators of `ltl` blocks. */
export function classify(lexemes: readonly Lexeme[]): Lexeme[] {
  const proctypes = namesAfter(lexemes, 'proctype', 'D_proctype');
  const typedefs = new Set<string>();
  const result: Lexeme[] = [];
  let ltl: 'outside' | 'header' | 'formula' = 'outside';
  let inForHeader = false;

  const wordType = (i: number): number => {
    const { text } = lexemes[i];
    const [before, after] = [result.at(-1)?.type, lexemes[i + 1]?.text];
    if (before === T.TYPEDEF) typedefs.add(text);
    if (KEYWORDS.has(text)) return KEYWORDS.get(text)!;
    if (before === T.PROCTYPE || before === T.D_PROCTYPE || before === T.RUN) return T.PROCTYPE_NAME;
    if (text === 'in' && inForHeader && before !== T.OPEN) return T.IN;
    if (typedefs.has(text)) return T.TYPE_NAME;
    const isRemote = after === '@' || (proctypes.has(text) && startsRemote(lexemes, i));
    return isRemote ? T.PROCTYPE_NAME : T.NAME;
  };

  for (let i = 0; i < lexemes.length; i++) {
    let lexeme = lexemes[i];
    const joined = ltl === 'formula' ? lexeme.text + lexemes[i + 1]?.text : '';
    if (TEMPORAL.has(joined) && lexeme.type !== T.NAME)
      lexeme = { ...lexeme, text: joined, span: joinSpans(lexeme.span, lexemes[++i].span) };
    if (ltl === 'formula' && TEMPORAL.has(lexeme.text))
      lexeme = { ...lexeme, type: TEMPORAL.get(lexeme.text)! };
    if (lexeme.type === T.NAME) lexeme = { ...lexeme, type: wordType(i) };
    refuseUnsupported(lexeme);
    result.push(lexeme);

    if (lexeme.type === T.LTL) ltl = 'header';
    if (lexeme.type === T.OPEN_BRACE && ltl === 'header') ltl = 'formula';
    if (lexeme.type === T.CLOSE_BRACE) ltl = 'outside';
    if (lexeme.type === T.FOR) inForHeader = true;
    if (lexeme.type === T.IN || lexeme.type === T.COLON) inForHeader = false;
  }
  return result;
}

/** Whether `P:x`, `P[i]:x` or `P[i]@label` begins here. */
function startsRemote(lexemes: readonly Lexeme[], start: number): boolean {
  let i = start + 1;
  for (let depth = 0; i < lexemes.length && (depth > 0 || (i === start + 1 && lexemes[i].text === '[')); i++)
    depth += Number(lexemes[i].text === '[') - Number(lexemes[i].text === ']');
  const member = lexemes[i + 1];
  return ['@', ':'].includes(lexemes[i]?.text) && member?.type === T.NAME && !KEYWORDS.has(member.text);
}

/** Within a body, a line break ends a statement that could end there; so do `}` and `else`. */
export function implySemicolons(lexemes: readonly Lexeme[]): Lexeme[] {
  const result: Lexeme[] = [];
  let braces = 0;
  let brackets = 0;
  let inLtl = false;
  let inCopyingReceive = false;
  lexemes.forEach((lexeme, i) => {
    const before = lexemes[i - 1];
    if (braces > 0 && brackets === 0 && !inLtl && !CANNOT_START_STATEMENT.has(lexeme.type)) {
      const endsLine =
        lexeme.gap === 'newline' &&
        ENDS_STATEMENT.has(before.type) &&
        (before.type !== T.GREATER || inCopyingReceive);
      if (endsLine || before.type === T.CLOSE_BRACE || before.type === T.ELSE)
        result.push({ type: T.SEMICOLON, text: ';', span: before.span, gap: 'none' });
    }
    result.push(lexeme);

    const { text } = lexeme;
    braces += Number(text === '{') - Number(text === '}');
    brackets += Number(text === '(' || text === '[') - Number(text === ')' || text === ']');
    if (text === 'ltl' || text === '}') inLtl = text === 'ltl';
    if (before?.text === '>') inCopyingReceive = false;
    if (text === '<' && before?.text.startsWith('?')) inCopyingReceive = true;
  });
  return result;
}
