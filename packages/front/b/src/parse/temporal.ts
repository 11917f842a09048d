import { joinSpans, refuse, type Span } from '@viab/ir';
import { foldOperators, type Binding } from '@viab/syntax';
import { CommonToken, type Token } from 'antlr4ng';
import { BLexer as T } from '../generated/BLexer.js';
import * as tree from '../generated/BParser.js';
import type { Action, AutomatonState, Formula, Temporal } from './ast.js';
import { readFormula, readName, readNames } from './formulas.js';
import { readReference } from './machine.js';
import { inAscii } from './spellings.js';
import { Tokens } from './tokens.js';

const words = (type: number, rows: string): [string, { type: number; word: string }][] =>
  rows
    .split(', ')
    .flatMap((row) =>
      row
        .split(' ')
        .map((spelling, _, [word]) => [spelling, { type, word }] as [string, { type: number; word: string }]),
    );

/** In each row, the usual spelling and then the others. */
const WORDS = new Map([
  ...words(
    T.TEMPORAL_PREFIX,
    'not !, G globally always □, F finally eventually <> ◇ ⋄, X next, Y yesterday, H historically, O once, A, E',
  ),
  ...words(
    T.TEMPORAL_INFIX,
    '& and, or ||, => implies ->, <=> equivalent <->, U until stronguntil, W weakuntil, R release, S since, T trigger',
  ),
  ...words(T.TEMPORAL_ATOM, 'true, false, deadlock, sink, goal, WEF, SEF, current, det_output, error'),
]);

/** Words that a parenthesis follows. */
const CALLS = new Map([
  ...words(T.ON_ACTIONS, 'e enabled, WF wf, SF sf, deadlock, deterministic, controller'),
  ...words(T.ON_FORMULA, 'BA before_after, unchanged UNCHANGED, changed, increasing, decreasing'),
]);

const PRECEDENCE = new Map(Object.entries({ '<=>': 1, '=>': 2, '&': 3, or: 3 }));
const bindingOf = (word: string): Binding => ({ precedence: PRECEDENCE.get(word) ?? 4 });

/** `escapes` says that the text is the inside of a B string. */
export function parseTemporal(text: Span, escapes: boolean): Temporal {
  const tokens = new Tokens(text, 'B050', escapes);
  return readTemporal(tokens, tokens.parse((parser) => parser.wholeTemporal(), retyped(tokens)).temporal());
}

export function parseAutomaton(text: Span): AutomatonState[] {
  const tokens = new Tokens(text, 'B050', true);
  const states = tokens.parse((parser) => parser.wholeAutomaton()).automatonState();
  return states.map((state) => {
    const [name, role] = state
      .NAME()
      .map((node) => readName(tokens, node))
      .reverse();
    const edges = state.automatonEdge().map((edge) => {
      expectWord(tokens, edge.INFIX().symbol, '->');
      return { guard: readBraced(tokens, edge.braced()), target: readName(tokens, edge.NAME()) };
    });
    return { name, role, edges };
  });
}

/** Gives the temporal words their token types, leaving alone the B between braces and in operation patterns. */
function retyped(tokens: Tokens): Token[] {
  const { all } = tokens;
  const result: Token[] = [];
  const add = (
    token: Token,
    { type, word }: { type: number; word: string },
    start = token.start,
    stop = token.stop,
  ): void => {
    result.push(Object.assign(CommonToken.fromToken(token), { type, start, stop, text: word }));
  };
  let depth = 0;
  let binding = false;
  for (let i = 0; i < all.length; i++) {
    const token = all[i];
    const text = inAscii(token.text!);
    const next = all[i + 1]?.type;
    const call = next === T.LEFT_PARENTHESIS ? CALLS.get(text) : undefined;
    const opensPattern =
      token.type === T.LEFT_PARENTHESIS && (depth > 0 || result.at(-1)?.type === T.ON_ACTIONS);
    if (opensPattern || token.type === T.LEFT_BRACE || token.type === T.LEFT_BRACKET) depth++;
    if (token.type === T.QUANTIFIER && depth === 0) binding = isBinding(all, i);

    if (depth > 0 && call?.word === 'BA' && all[i + 2]?.type === T.LEFT_BRACE && !insideBraces(result))
      add(token, call);
    else if (depth > 0 || binding) result.push(token);
    else if (text === '&' && result.at(-1)?.text === '&' && all[i - 1].stop + 1 === token.start) continue;
    else if (call ?? WORDS.get(text)) add(token, (call ?? WORDS.get(text))!);
    else if (token.type === T.NAME) {
      // `GF`, `AG` and `Xe(op)` are several words.
      const [, letters, rest] = /^([GFXYHOAE]*)(.*)$/s.exec(text)!;
      const last = (next === T.LEFT_PARENTHESIS && CALLS.get(rest)) || WORDS.get(rest);
      if (rest && !last) {
        refuse(
          'B050',
          `\`${text}\` is not a temporal operator`,
          tokens.span(token),
          `write {…} around a B predicate, and [${text}] or e(${text}) for an operation`,
        );
      }
      [...letters].forEach((letter, k) => add(token, WORDS.get(letter)!, token.start + k, token.start + k));
      if (last) add(token, last, token.start + letters.length);
    } else result.push(token);

    if (token.type === T.DOT) binding = false;
    if (depth > 0 && [T.RIGHT_PARENTHESIS, T.RIGHT_BRACE, T.RIGHT_BRACKET].includes(token.type)) depth--;
  }
  return result;
}

/** `!` also negates, as in Spin. */
function isBinding(all: readonly Token[], at: number): boolean {
  let next = at + 1;
  while ([T.LEFT_PARENTHESIS, T.NAME, T.COMMA, T.RIGHT_PARENTHESIS].includes(all[next]?.type)) next++;
  return all[next]?.type === T.DOT;
}

function insideBraces(before: readonly Token[]): boolean {
  const count = (type: number): number => before.filter((token) => token.type === type).length;
  return count(T.LEFT_BRACE) > count(T.RIGHT_BRACE);
}

function expectWord(tokens: Tokens, token: Token, word: string): void {
  if (inAscii(token.text!) !== word)
    refuse('B050', `unexpected \`${token.text}\`; expected \`${word}\``, tokens.span(token));
}

const readBraced = (tokens: Tokens, rule: tree.BracedContext): Formula => readFormula(tokens, rule.formula());

function readTemporal(tokens: Tokens, rule: tree.TemporalContext): Temporal {
  return foldOperators(
    rule.temporalOperand().map((operand) => readOperand(tokens, operand)),
    rule.TEMPORAL_INFIX().map((operator) => operator.getText()),
    bindingOf,
    combine,
  );
}

export const isFuture = (formula: Temporal): boolean => 'word' in formula && /^[XFGUWR]$/.test(formula.word);

function combine(word: string, left: Temporal, right: Temporal): Temporal {
  const span = joinSpans(left.span, right.span);
  // In CTL's `E f U g`, the `E` governs the whole.
  if (
    !PRECEDENCE.has(word) &&
    left.kind === 'prefix' &&
    'AE'.includes(left.word) &&
    !isFuture(left.operand)
  ) {
    return { ...left, operand: combine(word, left.operand, right), span };
  }
  return { kind: 'infix', word, left, right, span };
}

function readOperand(tokens: Tokens, rule: tree.TemporalOperandContext): Temporal {
  const span = tokens.spanOf(rule);
  const word = rule.start!.text!;
  if (rule instanceof tree.PrefixedContext) {
    const inner = rule.temporalOperand();
    const after = word === 'X' && inner instanceof tree.TakenContext && inner.temporalOperand();
    if (after)
      return {
        kind: 'prefix',
        word,
        step: readAction(tokens, inner.action()),
        operand: readOperand(tokens, after),
        span,
      };
    return { kind: 'prefix', word, operand: readOperand(tokens, inner), span };
  }
  if (rule instanceof tree.TemporalGroupContext) return readTemporal(tokens, rule.temporal());
  if (rule instanceof tree.HoldsContext || rule instanceof tree.OnFormulaContext) {
    return { kind: 'onFormula', word, formula: readBraced(tokens, rule.braced()), span };
  }
  if (rule instanceof tree.TakenContext) {
    const stray = rule.temporalOperand();
    if (stray) refuse('B050', 'an operator is missing before this', tokens.spanOf(stray));
    return { kind: 'onActions', word, actions: [readAction(tokens, rule.action())], span };
  }
  if (rule instanceof tree.OnActionsContext) {
    const actions = rule.action().map((action) => readAction(tokens, action));
    const conditions = rule.braced().map((braced) => readBraced(tokens, braced));
    if (conditions.length > (word.endsWith('F') ? 1 : 0) || (actions.length > 1 && word.length <= 2)) {
      refuse('B050', `\`${word}\` has too many arguments`, span);
    }
    return { kind: 'onActions', word, actions, enabled: conditions.at(0), span };
  }
  if (rule instanceof tree.TemporalQuantifiedContext) {
    const kind = inAscii(word) === '!' ? 'forall' : 'exists';
    expectWord(tokens, rule.TEMPORAL_INFIX().symbol, kind === 'forall' ? '=>' : '&');
    const variables = readNames(tokens, rule.bound().names());
    return {
      kind,
      variables,
      where: readBraced(tokens, rule.braced()),
      operand: readTemporal(tokens, rule.temporal()),
      span,
    };
  }
  return { kind: 'atom', word, span };
}

function readAction(tokens: Tokens, rule: tree.ActionContext): Action {
  const operations = rule.reference().map((reference) => readReference(tokens, 'SEES', reference));
  for (const { symbol } of rule.INFIX()) expectWord(tokens, symbol, operations.length > 0 ? 'or' : '*');
  const braced = rule.braced();
  return {
    span: tokens.spanOf(rule),
    operations: operations.length > 0 ? operations : undefined,
    relation: braced ? readBraced(tokens, braced) : undefined,
  };
}
