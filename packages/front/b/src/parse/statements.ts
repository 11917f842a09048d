import { refuse } from '@viab/ir';
import * as tree from '../generated/BParser.js';
import type { Branch, Formula, Statement } from './ast.js';
import { readFormula, readList, readName, readNames, withSuffixes } from './formulas.js';
import type { Tokens } from './tokens.js';

/** As in ProB, `||` binds tighter than `;`. */
export function readSequence(tokens: Tokens, rule: tree.SequenceContext): Statement {
  const parts = rule.parallel().map((part) => readParallel(tokens, part));
  return parts.length === 1 ? parts[0] : { kind: 'sequential', parts, span: tokens.spanOf(rule) };
}

export function readParallel(tokens: Tokens, rule: tree.ParallelContext): Statement {
  const parts = rule.statement().map((part) => readStatement(tokens, part));
  return parts.length === 1 ? parts[0] : { kind: 'parallel', parts, span: tokens.spanOf(rule) };
}

function readStatement(tokens: Tokens, rule: tree.StatementContext): Statement {
  if (rule instanceof tree.SimpleContext) return readSimple(tokens, rule);
  const span = tokens.spanOf(rule);
  const formulas = rule.children
    .filter((child) => child instanceof tree.FormulaContext)
    .map((part) => readFormula(tokens, part));
  const bodies = rule.children
    .filter((child) => child instanceof tree.SequenceContext)
    .map((part) => readSequence(tokens, part));
  const [condition] = formulas;
  const [body] = bodies;
  const alternatives = (conditions: Formula[]): { branches: Branch[]; else?: Statement } => ({
    branches: conditions.map((each, i) => ({ condition: each, body: bodies[i] })),
    else: bodies.at(conditions.length),
  });

  if (rule instanceof tree.BlockContext) return body;
  if (rule instanceof tree.CheckedContext) {
    const message = tokens.pragmasOf(rule.start!, 'label').at(0)?.value;
    return { kind: rule.start!.text === 'PRE' ? 'pre' : 'assert', condition, body, message, span };
  }
  if (rule instanceof tree.IfContext) return { kind: 'if', ...alternatives(formulas), span };
  if (rule instanceof tree.SelectContext) return { kind: 'select', ...alternatives(formulas), span };
  if (rule instanceof tree.CaseContext) {
    const labels = rule
      .list()
      .map((list): Formula => ({ kind: 'set', items: readList(tokens, list), span: tokens.spanOf(list) }));
    return { kind: 'case', subject: condition, ...alternatives(labels), span };
  }
  if (rule instanceof tree.ChoiceContext) return { kind: 'choice', parts: bodies, span };
  if (rule instanceof tree.AnyContext) {
    return { kind: 'any', variables: readNames(tokens, rule.names()), where: condition, body, span };
  }
  if (rule instanceof tree.VarContext)
    return { kind: 'var', variables: readNames(tokens, rule.names()), body, span };
  if (rule instanceof tree.WhileContext) {
    const invariant = rule.INVARIANT() ? formulas[1] : undefined;
    const variant = rule.VARIANT() ? formulas.at(-1) : undefined;
    return { kind: 'while', condition, body, invariant, variant, span };
  }
  return { kind: 'skip', span };
}

function readSimple(tokens: Tokens, rule: tree.SimpleContext): Statement {
  const span = tokens.spanOf(rule);
  const targets = rule
    .target()
    .map((target) => withSuffixes(tokens, readName(tokens, target.NAME()), target.suffix()));
  const values = rule.formula().map((value) => readFormula(tokens, value));
  if (rule.ASSIGN()) return { kind: 'assign', targets, values, span };
  if (rule.BECOMES_MEMBER()) return { kind: 'becomesMember', targets, formula: values[0], span };
  if (rule.COLON()) return { kind: 'becomesSuch', targets, formula: values[0], span };
  if (!rule.OUTPUT() && targets.length > 1)
    refuse('B002', 'this list needs `:=`, `::` or `<--` after it', span);
  return { kind: 'call', targets: targets.slice(0, -1), callee: targets.at(-1)!, span };
}
