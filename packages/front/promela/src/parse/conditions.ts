import { refuse } from '@viab/ir';
import { foldOperators } from '@viab/syntax';
import { PromelaLexer } from '../generated/PromelaLexer.js';
import {
  applyBinary,
  applyUnary,
  characterCode,
  isBinary,
  isUnary,
  precedenceOf,
  type Binary,
} from '../operators.js';
import { scanAt, type Lexeme } from './lexemes.js';
import type { Macros } from './macros.js';

/** Undefined after a division by zero, which matters only if the value is needed. */
type Outcome = number | undefined;

/** Evaluates the condition of an `#if` or `#elif`. */
export function holds(directive: Lexeme, condition: readonly Lexeme[], macros: Macros): boolean {
  const pending = macros.expand(resolveDefined(condition, macros)).reverse();
  const fail = (problem: string): never =>
    refuse('P002', `the condition of this \`#${directive.text}\` ${problem}`, directive.span);
  const accept = (text: string): boolean => pending.at(-1)?.text === text && pending.pop() !== undefined;
  const expect = (text: string): boolean => accept(text) || fail(`lacks a \`${text}\``);

  function operand(): Outcome {
    const { type, text } = pending.pop() ?? fail('is incomplete');
    if (type === PromelaLexer.NAME) return 0;
    if (type === PromelaLexer.CHARACTER) return characterCode(text);
    if (type === PromelaLexer.NUMBER) {
      const value = Number(text.replace(/[ul]+$/i, '').replace(/^0(?=\d)/, '0o'));
      return Number.isNaN(value) ? fail(`has the malformed number \`${text}\``) : value;
    }
    if (text === '(') {
      const value = expression();
      expect(')');
      return value;
    }
    if (!isUnary(text) && text !== '+' && text !== '!!') fail(`has an unexpected \`${text}\``);
    const value = operand();
    if (value === undefined || text === '+') return value;
    return isUnary(text) ? applyUnary(text, value) : Number(value !== 0);
  }

  function expression(): Outcome {
    const operands = [operand()];
    const operators: Binary[] = [];
    for (let text; isBinary((text = pending.at(-1)?.text ?? '')); operands.push(operand())) {
      operators.push(text);
      pending.pop();
    }
    const value = foldOperators(operands, operators, (o) => ({ precedence: precedenceOf(o) }), applyBinary);
    if (!accept('?')) return value;
    const then = expression();
    expect(':');
    const otherwise = expression();
    return value === undefined ? value : value ? then : otherwise;
  }

  const value = expression();
  if (pending.length > 0) fail(`has an unexpected \`${pending.at(-1)!.text}\``);
  return (value ?? fail('divides by zero')) !== 0;
}

function resolveDefined(condition: readonly Lexeme[], macros: Macros): Lexeme[] {
  const result: Lexeme[] = [];
  for (let i = 0; i < condition.length; i++) {
    const { text, span } = condition[i];
    if (text !== 'defined') {
      result.push(condition[i]);
      continue;
    }
    const enclosed = condition[i + 1]?.text === '(';
    const name = condition[(i += enclosed ? 2 : 1)];
    if (name?.type !== PromelaLexer.NAME || (enclosed && condition[++i]?.text !== ')'))
      refuse('P002', '`defined` needs the name of a macro', span);
    result.push(...scanAt(macros.has(name.text) ? '1' : '0', span));
  }
  return result;
}
