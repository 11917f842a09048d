import { Refusal, refuse, type Source, type Span } from '@viab/ir';
import { parseTokens, ruleSpan, tokenSpan } from '@viab/syntax';
import { AlloyLexer } from '../generated/AlloyLexer.js';
import { AlloyParser } from '../generated/AlloyParser.js';
import type * as Tree from '../generated/AlloyParser.js';
import type { Bound, Command, Declaration, File, Name, Routine, Signature } from './ast.js';
import { Formulas } from './formulas.js';
import { tokensOf } from './tokens.js';

class Paragraphs {
  private readonly formulas: Formulas;

  constructor(
    private readonly source: Source,
    private readonly file: File,
  ) {
    this.formulas = new Formulas(source);
  }

  add(tree: Tree.ParagraphContext): void {
    const { file, formulas } = this;
    const span = ruleSpan(this.source, tree);
    const words = tree.qualifier().map((qualifier) => qualifier.getText());
    const isPrivate = words.includes('private');
    const [opening, signature, enumeration, routine, macro, claim, command] = [
      tree.opening(),
      tree.signature(),
      tree.enumeration(),
      tree.routine(),
      tree.macro(),
      tree.claim(),
      tree.command(),
    ];
    const misplaced = signature ? undefined : words.find((word) => word !== 'private');
    if (misplaced) refuse('A001', `only a signature can be \`${misplaced}\``, span);
    if (signature) file.signatures.push(...this.signatures(signature, words));
    if (enumeration) this.enumeration(enumeration, isPrivate);
    if (routine) file.routines.push(this.routine(routine, isPrivate));
    if (command) file.commands.push(this.command(command));
    if (opening) {
      const [path, alias] = opening.NAME().map(formulas.name);
      file.openings.push({ path, alias, args: this.names(opening.names()), isPrivate });
    }
    if (macro) {
      const block = macro.block();
      const body = block ? formulas.block(block) : formulas.expression(macro.expression()!);
      file.macros.push({
        name: formulas.name(macro.NAME()),
        parameters: this.names(macro.names()),
        body,
        isPrivate,
      });
    }
    if (claim) {
      const name = claim.NAME() ?? claim.STRING();
      (claim.FACT() ? file.facts : file.assertions).push({
        name: name ? formulas.name(name) : undefined,
        body: formulas.block(claim.block()),
      });
    }
  }

  private names(tree: Tree.NamesContext | null): Name[] {
    return tree?.NAME().map(this.formulas.name) ?? [];
  }

  private signatures(tree: Tree.SignatureContext, words: readonly string[]): Signature[] {
    const { formulas } = this;
    const [parents, fact] = [tree.parents(), tree.block()];
    const shared = {
      qualifiers: new Set(words),
      relation: parents?.start!.text as Signature['relation'],
      parents: parents?.NAME().map(formulas.name) ?? [],
      fields: tree.declarations().declaration().map(formulas.declaration),
      fact: fact ? formulas.block(fact) : undefined,
    };
    return this.names(tree.names()).map((name) => ({ name, ...shared }));
  }

  private enumeration(tree: Tree.EnumerationContext, isPrivate: boolean): void {
    const name = this.formulas.name(tree.NAME());
    const qualified = (...words: string[]): Set<string> => new Set(isPrivate ? [...words, 'private'] : words);
    this.file.signatures.push({ name, qualifiers: qualified('abstract', 'enum'), parents: [], fields: [] });
    const own = { ...name, text: `this/${name.text}` };
    for (const member of this.names(tree.names()))
      this.file.signatures.push({
        name: member,
        qualifiers: qualified('one'),
        relation: 'extends',
        parents: [own],
        fields: [],
      });
    this.file.openings.push({ path: { ...name, text: 'util/ordering' }, args: [own], isPrivate: false });
  }

  private routine(tree: Tree.RoutineContext, isPrivate: boolean): Routine {
    const { formulas } = this;
    const [name, receiver] = tree.NAME().map(formulas.name).reverse();
    const result = tree.expression();
    if (!result !== !tree.FUN())
      refuse(
        'A001',
        result ? 'a predicate has no result' : 'a function needs a result, as in `fun f: set A`',
        name.span,
      );
    const parameters = tree.declarations()?.declaration().map(formulas.declaration) ?? [];
    return {
      name,
      parameters: receiver ? [thisParameter(receiver), ...parameters] : parameters,
      result: result ? formulas.expression(result) : undefined,
      body: formulas.block(tree.block()),
      isPrivate,
    };
  }

  private command(tree: Tree.CommandContext): Command {
    const { formulas, source } = this;
    const [block, scopes, expects] = [tree.block(), tree.scopes(), tree.NUMBER()];
    const names = tree.NAME().map(formulas.name);
    const overall = scopes?.NUMBER();
    const bound = (one: Tree.BoundContext): Bound => {
      const [count, end] = one.NUMBER().map((number) => Number(formulas.number(number)));
      return {
        span: ruleSpan(source, one),
        subject: { text: one._subject!.text!, span: tokenSpan(source, one._subject!) },
        isExact: !!one.EXACTLY(),
        count,
        upTo: one.DOT().length > 0 ? (end ?? Infinity) : undefined,
      };
    };
    return {
      span: ruleSpan(source, tree),
      kind: tree.RUN() ? 'run' : 'check',
      label: tree.LABEL()?.getText() ?? names[0]?.text,
      target: block ? formulas.block(block) : names.at(-1)!,
      overall: overall ? Number(formulas.number(overall)) : undefined,
      bounds: scopes?.bound().map(bound) ?? [],
      expects: expects ? formulas.number(expects) > 0n : undefined,
    };
  }
}

const thisParameter = ({ text, span }: Name): Declaration => ({
  span,
  names: [{ text: 'this', span }],
  bound: { kind: 'name', name: text, isWhole: false, span },
  areDisjoint: false,
  hasDisjointValues: false,
  isDefined: false,
  isVariable: false,
  isPrivate: false,
});

function parseAs(source: Source, isAlloy5: boolean): File {
  const tokens = tokensOf(source, isAlloy5);
  const tree = parseTokens(tokens, {
    Parser: AlloyParser,
    rule: (parser) => parser.file(),
    code: 'A001',
    spanOf: (token) => tokenSpan(source, token),
  });
  const { name } = new Formulas(source);
  const header = tree.header();
  const span: Span = header ? ruleSpan(source, header) : { source, start: 0, end: 0 };
  const metaName = tokens.find(({ type, text }) => type === AlloyLexer.NAME && text!.includes('$'));
  const file: File = {
    metaName: metaName && tokenSpan(source, metaName),
    span,
    name: header ? name(header.NAME()) : undefined,
    parameters:
      header?.parameter().map((one) => ({ name: name(one.NAME()), isExact: !!one.EXACTLY() })) ?? [],
    openings: [],
    signatures: [],
    routines: [],
    macros: [],
    facts: [],
    assertions: [],
    commands: [],
    usesSequences: tokens.some(({ type, text }) => type === AlloyLexer.SEQ || text!.startsWith('seq/')),
  };
  const paragraphs = new Paragraphs(source, file);
  for (const paragraph of tree.paragraph()) paragraphs.add(paragraph);
  return file;
}

/** Text that is not Alloy 6 may be Alloy 5. If it is neither, the reading that got further is reported. */
export function parseFile(source: Source): File {
  const refusals: Refusal[] = [];
  for (const isAlloy5 of [false, true]) {
    try {
      return parseAs(source, isAlloy5);
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      refusals.push(new Refusal(cause.diagnostics.slice(0, 1)));
    }
  }
  const [asSix, asFive] = refusals.map(({ diagnostics }) => diagnostics[0].span?.start ?? 0);
  throw refusals[asFive > asSix ? 1 : 0];
}
