import { refuse, type Source } from '@viab/ir';
import { parseTokens, tokenSpan } from '@viab/syntax';
import { ParserRuleContext, Token } from 'antlr4ng';
import * as P from '../generated/TlaParser.js';
import type { Instance, Module, OperatorUnit, Signature, Unit } from './ast.js';
import { FormulaReader, bounds, plainName } from './formulas.js';
import { markLayout } from './layout.js';
import { withoutProofs } from './proofs.js';
import { T, scan } from './tokens.js';

interface ModuleFile {
  /** The first is the file's own; it may use those after it. */
  readonly modules: readonly Module[];
  /** The identifiers, in order of appearance. */
  readonly words: readonly string[];
}

export function parseFile(source: Source): ModuleFile {
  const tokens = scan(source, 'prose');
  if (tokens.length === 0) {
    const help = 'start it with a line such as `---- MODULE Name ----`';
    refuse('T002', 'there is no module in this file', { source, start: 0, end: 0 }, help);
  }
  const tree = parse(source, withoutProofs(source, tokens), (parser) => parser.file());
  const reader = new ModuleReader(source);
  return {
    modules: tree.module_().map((module) => reader.module(module)),
    words: tokens.filter(({ type }) => type === T.NAME).map(({ text }) => text!),
  };
}

export function parseDefinition(source: Source): OperatorUnit {
  const tree = parse(source, scan(source, 'formula'), (parser) => parser.loneDefinition());
  return new ModuleReader(source).definition(tree.definition(), false) as OperatorUnit;
}

function parse<R>(source: Source, tokens: readonly Token[], rule: (parser: P.TlaParser) => R): R {
  return parseTokens(markLayout(source, tokens), {
    Parser: P.TlaParser,
    rule,
    code: 'T002',
    spanOf: (token) => tokenSpan(source, token),
    help: ({ type }) => {
      if (type === Token.EOF) return 'a module ends with a line of `====`';
      return type === T.DEFINE
        ? 'the definition before this one may be unfinished; equality is `=`'
        : undefined;
    },
  });
}

class ModuleReader extends FormulaReader {
  module(rule: P.ModuleContext): Module {
    return {
      name: this.name(rule.NAME()),
      span: this.span(rule),
      extended:
        rule
          .names()
          ?.NAME()
          .map((node) => this.name(node)) ?? [],
      units: rule.unit().flatMap((unit) => (unit.RULE() ? [] : [this.unit(unit)])),
    };
  }

  definition(rule: P.DefinitionContext, isLocal: boolean): Unit {
    const head = rule.head();
    const names = head.NAME().map((node) => ({ ...this.name(node), arity: 0 }));
    const symbol = head.infix()?.start ?? (head.POSTFIX() ?? head.PREFIX())?.symbol;
    const name = symbol ? this.word(symbol) : names[0];
    const parameters = symbol ? names : this.signatures(head.signatures());
    if (rule.instance())
      return { kind: 'instance', name, parameters, isLocal, ...this.instance(rule.instance()!) };
    const value = this.formula(rule.formula());
    const over = bounds(this.formulas(head.formulas()));
    if (over.some(({ set }) => !set)) refuse('T002', 'expected a bound such as `x \\in S`', this.span(head));
    const isFunction = over.length > 0;
    const body = isFunction
      ? ({ kind: 'binder', binder: 'function', bounds: over, body: value, span: this.span(rule) } as const)
      : value;
    return { kind: 'operator', name, parameters, body, isFunction, isLocal };
  }

  protected letUnits(rule: P.PrefixContext): Unit[] {
    return rule.children
      .filter((child) => child instanceof ParserRuleContext)
      .map((child) =>
        child instanceof P.DefinitionContext
          ? this.definition(child, false)
          : { kind: 'recursive', names: this.signatures(child as P.SignaturesContext) },
      );
  }

  private unit(rule: P.UnitContext): Unit {
    switch (rule.start!.type) {
      case T.HEADER:
        return { kind: 'module', module: this.module(rule.module()!) };
      case T.VARIABLE:
        return {
          kind: 'variables',
          names: rule
            .names()!
            .NAME()
            .map((node) => ({ ...this.name(node), arity: 0 })),
        };
      case T.CONSTANT:
        return { kind: 'constants', names: this.signatures(rule.signatures()) };
      case T.RECURSIVE:
        return { kind: 'recursive', names: this.signatures(rule.signatures()) };
      case T.ASSUME:
      case T.THEOREM: {
        const kind = rule.ASSUME() ? 'assumption' : 'theorem';
        const [first, named] = rule.formula().map((formula) => this.formula(formula));
        if (!named) return { kind, formula: first };
        return {
          kind,
          name: plainName(first) ?? refuse('T002', 'expected a name', first.span),
          formula: named,
        };
      }
    }
    const isLocal = rule.LOCAL() !== null;
    if (rule.definition()) return this.definition(rule.definition()!, isLocal);
    return { kind: 'instance', parameters: [], isLocal, ...this.instance(rule.instance()!) };
  }

  private instance(rule: P.InstanceContext): Instance {
    return {
      module: this.name(rule.NAME()),
      replacements: rule.replacement().map((replacement) => ({
        name: this.name(replacement.NAME()),
        value: this.formula(replacement.formula()),
      })),
    };
  }

  private signatures(rule: P.SignaturesContext | null): Signature[] {
    return (rule?.signature() ?? []).map((signature) => {
      const symbol =
        signature.infix()?.start ?? (signature.NAME() ?? signature.POSTFIX() ?? signature.PREFIX())!.symbol;
      return { ...this.word(symbol), arity: signature.HOLE().length };
    });
  }
}
