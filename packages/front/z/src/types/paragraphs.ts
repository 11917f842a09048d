// The typing rules of paragraphs and sections.
import { Refusal, refuse, type Span } from '@viab/ir';
import type { FreeTypeDefinition, Name, Paragraph } from '../parse/ast.js';
import { quoted } from '../parse/names.js';
import type { Document, Section } from '../resolve/document.js';
import { componentsOf } from './calculus.js';
import { expression, predicate, schemaText, set } from './formulas.js';
import { Environment, Scope } from './scope.js';
import type { Axioms, Global, GlobalOf, Specification, Term } from './terms.js';
import { elementOf, power, relation, signatureOf, type ZType } from './types.js';

const MAX_ERRORS = 10;

interface Checked {
  readonly environment: Environment;
  readonly axioms: Set<Axioms>;
  readonly conjectures: Span[];
}

export function checkDocument({ sections, dialect, warnings }: Document): Specification {
  const checked = new Map<Section, Checked>();
  for (const section of sections) {
    const own: Checked = {
      environment: new Environment(dialect, section.hasToolkit),
      axioms: new Set(),
      conjectures: [],
    };
    const { environment } = own;
    try {
      for (const parent of section.parents) inherit(own, checked.get(parent)!);
      for (const paragraph of section.paragraphs) {
        checkParagraph(paragraph, own);
        environment.endParagraph();
      }
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      environment.errors.push(...cause.diagnostics);
    }
    if (environment.errors.length > 0)
      throw new Refusal([...environment.errors.slice(0, MAX_ERRORS), ...warnings]);
    checked.set(section, own);
  }
  const { environment, axioms, conjectures } = checked.get(sections[sections.length - 1])!;
  return { globals: [...environment.globals.values()], axioms: [...axioms], conjectures, warnings };
}

function inherit({ environment, axioms }: Checked, parent: Checked): void {
  for (const global of parent.environment.globals.values()) {
    const isImplicit = global.kind === 'definition' && global.form === 'implicit';
    if (!isImplicit || !environment.globals.has(global.name)) environment.inherit(global);
  }
  for (const each of parent.axioms) axioms.add(each);
}

function checkParagraph(paragraph: Paragraph, { environment, axioms, conjectures }: Checked): void {
  if (paragraph.kind === 'given') {
    for (const name of paragraph.names) declareType(name, { kind: 'given' }, environment);
    return;
  }
  if (paragraph.kind === 'free') return declareFreeTypes(paragraph.types, environment);

  const formals = formalsOf(paragraph.formals);
  const scope = new Scope(
    environment,
    new Map(formals.map((name) => [name, power({ kind: 'formal', name })])),
  );
  if (paragraph.kind === 'conjecture') {
    predicate(paragraph.predicate, scope);
    conjectures.push(paragraph.span);
  } else if (paragraph.kind === 'axioms') {
    const own: Axioms = { formals, text: schemaText(paragraph.text, scope) };
    axioms.add(own);
    for (const [name, type] of own.text.signature) {
      const item = own.text.items.find((each) => each.kind !== 'include' && each.name.text === name);
      const span = item && 'name' in item ? item.name.span : paragraph.span;
      environment.declare({ kind: 'constant', name, span, formals, type, axioms: own });
    }
  } else {
    const body = expression(paragraph.body, scope);
    if (paragraph.kind === 'schema') componentsOf(body);
    const form = paragraph.kind === 'schema' || definesSchema(body, environment) ? 'schema' : 'abbreviation';
    const { text: name, span } = paragraph.name;
    environment.declare({
      kind: 'definition',
      form,
      name,
      span,
      formals,
      type: body.type,
      body,
      uses: environment.uses,
    });
  }
}

/** In Spivey's Z, `T == S` only names the set of a schema's bindings. */
function definesSchema(body: Term, { dialect }: Environment): boolean {
  if (!signatureOf(body.type)) return false;
  if (body.kind === 'global' || body.kind === 'rename') return dialect === 'iso';
  return ['schema', 'and', 'or', 'implies', 'iff', 'not', 'hide', 'forall', 'exists', 'unique'].includes(
    body.kind,
  );
}

function formalsOf(names: readonly Name[]): string[] {
  return names.map(({ text, span }, i) =>
    names.findIndex((other) => other.text === text) < i
      ? refuse('Z021', `${quoted(text)} is already a parameter`, span)
      : text,
  );
}

function declareType(
  { text: name, span }: Name,
  rest: { kind: 'given' } | { kind: 'free'; branches: [] },
  environment: Environment,
): Global {
  const element: ZType = { kind: 'given', name, declared: () => global };
  const global: Global = { ...rest, name, span, formals: [], type: power(element) };
  return environment.declare(global);
}

function declareFreeTypes(definitions: readonly FreeTypeDefinition[], environment: Environment): void {
  const types = definitions.map(
    ({ name }) => declareType(name, { kind: 'free', branches: [] }, environment) as GlobalOf<'free'>,
  );
  definitions.forEach(({ branches }, i) => {
    const of = types[i];
    for (const { name, domain: written } of branches) {
      const domain = written && set(written, new Scope(environment));
      const type = domain ? relation(elementOf(domain.type)!, elementOf(of.type)!) : elementOf(of.type)!;
      of.branches.push({ kind: 'branch', name: name.text, span: name.span, formals: [], type, of, domain });
    }
  });
  for (const branch of types.flatMap(({ branches }) => branches)) environment.declare(branch);
}
