// From a box of the document to its paragraphs.
import { joinSpans, refuse } from '@viab/ir';
import { parseTokens } from '@viab/syntax';
import { CommonToken, Token } from 'antlr4ng';
import {
  ZParser,
  type BoxContext,
  type BranchesContext,
  type FormalsContext,
  type ParagraphContext,
} from '../generated/ZParser.js';
import type { Dialect, FreeTypeDefinition, Name, Paragraph } from './ast.js';
import { takeTemplates } from './directives.js';
import { FormulaBuilder, asName } from './formulas.js';
import type { Box } from './latex.js';
import { quoted, splitStrokes } from './names.js';
import type { Notation } from './notation.js';
import { lexemesOf, type Lexeme } from './tokens.js';
import { wordsOf } from './words.js';

export function parseBox(box: Box, notation: Notation): Paragraph[] {
  const words = takeTemplates(wordsOf(box.body, notation), notation);
  const lexemes = new Map<Token, Lexeme>();
  for (const lexeme of lexemesOf(words, notation, box.environment === 'schema' ? 2 : 0))
    lexemes.set(CommonToken.fromType(lexeme.type, lexeme.text), lexeme);
  const tokens = [...lexemes.keys()];
  const parse = <T>(rule: (parser: ZParser) => T): T =>
    parseTokens(tokens, {
      Parser: ZParser,
      rule,
      code: 'Z011',
      spanOf: (token) => lexemes.get(token)?.span ?? box.end,
      help: (token) => helpAt(token, tokens[token.tokenIndex - 1]),
    });
  const builder = new FormulaBuilder(lexemes, notation);
  const span = joinSpans(box.span, box.end);
  const formalsOf = (rule: FormalsContext | null): Name[] =>
    rule?.NAME().map((name) => builder.name(name)) ?? [];
  const contents = (rule: BoxContext): Pick<Paragraph & { kind: 'axioms' }, 'formals' | 'text'> => ({
    formals: formalsOf(rule.formals()),
    text: builder.text(rule.declarations(), rule.predicates(), span),
  });

  switch (box.environment) {
    case 'schema': {
      const rule = parse((parser) => parser.schemaBox());
      const { formals, text } = contents(rule.box());
      const name = schemaName(builder.name(rule.NAME()), notation.dialect);
      return [
        {
          kind: 'schema',
          name,
          formals: [...formalsOf(rule.formals()), ...formals],
          body: { kind: 'schema', text, span },
          span,
        },
      ];
    }
    case 'axdef':
    case 'gendef':
      return [{ kind: 'axioms', ...contents(parse((parser) => parser.box())), span }];
    default:
      return parse((parser) => parser.unboxed())
        .paragraph()
        .map((rule) => paragraph(rule, builder, notation.dialect));
  }
}

function helpAt(token: Token, before: Token | undefined): string | undefined {
  if (before?.type === ZParser.NAME && before.text!.startsWith('\\') && token.type !== Token.EOF)
    return `\`${before.text}\` is read as a name; if it is layout or an operator, declare it with %%ignore or %%inop`;
  if (token.type === ZParser.COLON)
    return 'declarations are separated by \\\\ or `;`, and come before \\where';
  return undefined;
}

function schemaName(name: Name, dialect: Dialect): Name {
  if (dialect === 'spivey' && splitStrokes(name.text).strokes !== '')
    refuse('Z011', `the name of a schema cannot be decorated, as ${quoted(name.text)} is`, name.span);
  return name;
}

function paragraph(rule: ParagraphContext, builder: FormulaBuilder, dialect: Dialect): Paragraph {
  const span = builder.span(rule);
  const [left, right] = rule.formula();
  const names = left && !right ? builder.bracketedNames(left) : undefined;
  const conjecture = rule.conjecture();
  if (conjecture) {
    const body = builder.formula(conjecture.formula());
    if (!left || names) return { kind: 'conjecture', formals: names ?? [], predicate: body, span };
    const text = {
      declarations: [{ kind: 'include', schema: builder.formula(left) } as const],
      predicates: [],
      span,
    };
    return { kind: 'conjecture', formals: [], predicate: { kind: 'forall', text, body, span }, span };
  }
  if (names && rule.branches().length === 0) return { kind: 'given', names, span };

  const head = builder.formula(left);
  if (right) {
    if (head.kind !== 'name') refuse('Z011', 'expected the name to define here', head.span);
    const name = { text: head.name, span: head.span };
    const formals = head.actuals?.map(asName) ?? [];
    // Only ISO Z has schema operators after `==`, even in a document with no section.
    return rule.DEFS()
      ? { kind: 'schema', name: schemaName(name, dialect), formals, body: builder.formula(right), span }
      : { kind: 'abbreviation', name, formals, body: builder.ranked('iso').formula(right), span };
  }
  if (rule.branches().length === 0)
    return { kind: 'axioms', formals: [], text: { declarations: [], predicates: [head], span }, span };
  const types = [asName(head), ...rule.NAME().map((name) => builder.name(name))];
  return {
    kind: 'free',
    types: rule.branches().map((branches, i) => freeType(types[i], branches, builder)),
    span,
  };
}

function freeType(name: Name, rule: BranchesContext, builder: FormulaBuilder): FreeTypeDefinition {
  const branches = rule.branch().map((branch) => {
    const domain = branch.formula();
    return { name: builder.name(branch.NAME()!), domain: domain ? builder.formula(domain) : undefined };
  });
  return { name, branches };
}
