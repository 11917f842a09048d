import { refuse, type Source } from '@viab/ir';
import { tokenSpan } from '@viab/syntax';
import type { Token } from 'antlr4ng';
import { CLOSERS, INFIXES, OPENERS, T } from './tokens.js';

const MODULE_MARKS: ReadonlySet<number> = new Set([T.RULE, T.HEADER, T.FOOTER, T.THEOREM]);
const UNIT_WORDS: ReadonlySet<number> = new Set([
  T.ASSUME,
  T.CONSTANT,
  T.VARIABLE,
  T.LOCAL,
  T.INSTANCE,
  T.RECURSIVE,
]);

/** Leaves out proofs, USE and HIDE, and theorems of the form ASSUME/PROVE. Other theorems keep their statement. */
export function withoutProofs(source: Source, tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (let i = 0; i < tokens.length;) {
    const { type, text } = tokens[i];
    if (type === T.THEOREM) {
      const statement = tokens[i + 2]?.type === T.DEFINE ? i + 3 : i + 1;
      const proof = endOfFormulas(tokens, statement, true);
      if (tokens[statement]?.type !== T.ASSUME) kept.push(...tokens.slice(i, proof));
      i = endOfProof(source, tokens, proof);
    } else if (text === 'USE' || text === 'HIDE') i = endOfFormulas(tokens, i + 1, false);
    else kept.push(tokens[i++]);
  }
  return kept;
}

function endOfProof(source: Source, tokens: readonly Token[], start: number): number {
  for (let i = start, level = 0; ;) {
    const token = tokens[i];
    if (token?.type === T.PROOF && !['USE', 'HIDE'].includes(token.text!))
      i = endOfFormulas(tokens, i + 1, false);
    else if (token?.type !== T.STEP) return i;
    else if (levelOf(token, level) <= level) i = endOfFormulas(tokens, i + 1, false);
    else {
      level = levelOf(token, level);
      i = endOfFormulas(tokens, lastStep(source, tokens, i, level) + 2, false);
    }
  }
}

/** `<+>` and `<*>` have no number; either opens a level where a proof starts. */
const levelOf = (step: Token, outer: number): number => Number.parseInt(step.text!.slice(1)) || outer + 1;

/** The QED step that closes the level opened at `start`. */
function lastStep(source: Source, tokens: readonly Token[], start: number, level: number): number {
  let unnumbered = 0;
  for (let i = start; i < tokens.length && tokens[i].type !== T.FOOTER; i++) {
    if (tokens[i].type !== T.STEP) continue;
    if (i > start && tokens[i].text!.startsWith('<+')) unnumbered++;
    if (tokens[i + 1]?.text !== 'QED') continue;
    if (tokens[i].text!.startsWith('<*') ? unnumbered-- === 0 : levelOf(tokens[i], level - 1) === level)
      return i;
  }
  return refuse('T002', 'this proof has no QED step', tokenSpan(source, tokens[start]));
}

/** The next proof word, step or unit of the module. */
function endOfFormulas(tokens: readonly Token[], start: number, isStatement: boolean): number {
  let lets = 0;
  let unproved = 0;
  for (let i = start; i < tokens.length; i++) {
    const { type, text } = tokens[i];
    if (MODULE_MARKS.has(type) || type === T.PROOF || type === T.STEP) return i;
    if (type === T.LET) lets++;
    else if (type === T.IN) lets--;
    else if (type === T.ASSUME && isStatement && (i === start || unproved > 0)) unproved++;
    else if (text === 'PROVE') unproved--;
    else if (lets > 0 || unproved > 0) continue;
    else if (UNIT_WORDS.has(type)) return i;
    else if (type === T.DEFINE) return Math.max(start, startOfDefinition(tokens, i));
  }
  return tokens.length;
}

function startOfDefinition(tokens: readonly Token[], define: number): number {
  let i = define - 1;
  if (CLOSERS.has(tokens[i].type)) {
    for (let depth = 1; depth > 0 && i > 0;) {
      const { type } = tokens[--i];
      depth += CLOSERS.has(type) ? 1 : OPENERS.has(type) ? -1 : 0;
    }
    return i - 1;
  }
  if (tokens[i].type === T.POSTFIX || tokens[i - 1].type === T.PREFIX) return i - 1;
  return INFIXES.has(tokens[i - 1].type) && tokens[i - 1].line === tokens[i].line ? i - 2 : i;
}
