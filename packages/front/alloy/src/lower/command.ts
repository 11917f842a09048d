// One machine for a command: signatures and fields are its constants, and the facts and the command its assumptions.
import { build, conjuncts, refuse, type Expr, type Model, type Question, type Span } from '@viab/ir';
import type { Command, Specification, Term } from '../resolve/entities.js';
import { declareAll } from './declarations.js';
import { Lowering, type Context } from './formulas.js';
import { ATOMS } from './machine.js';
import { not, type Relation } from './relations.js';
import { appendedFact, fieldFacts, signatureFacts } from './signatures.js';
import { START, World } from './world.js';

export interface LoweredCommand {
  readonly model: Model;
  readonly world: World;
  /** The command's outermost variables, by their names in the source. */
  readonly witnesses: readonly (readonly [string, Relation])[];
}

/** Makes constants of the outermost existential variables, so that an instance shows them. */
function assumeGoal(lowering: Lowering, { goal, name }: Command): LoweredCommand['witnesses'] {
  const { machine } = lowering.world;
  const witnesses: [string, Relation][] = [];
  let context: Context = { instant: START, bindings: new Map() };
  let [term, truth]: [Term, boolean] = [goal, true];
  for (;;) {
    if (term.kind === 'operator' && term.operator === 'not') {
      [term, truth] = [term.args[0], !truth];
      continue;
    }
    if (term.kind !== 'quantified' || !(truth ? ['some'] : ['all', 'no']).includes(term.quantifier)) break;
    const declared = declareAll(lowering, term.declarations, context, (own, type, span) =>
      machine.constant([`${name}_${own}`], type, span),
    );
    term.declarations
      .flatMap(({ variables }) => variables)
      .forEach((variable, i) => witnesses.push([variable.name, declared.values[i]]));
    declared.conditions.flatMap(conjuncts).forEach((condition) => machine.assume(condition));
    [term, truth, context] = [term.body, term.quantifier !== 'all', declared.context];
  }
  const formula = lowering.formula(term, context);
  machine.assume(truth ? formula : { ...not(formula), span: formula.span }, name);
  return witnesses;
}

function questionOf({ name, text }: Command, world: World): Question {
  const expects = text.expects ?? (text.kind === 'check' ? false : undefined);
  return {
    name,
    ...(expects !== undefined && { expected: expects ? 'sat' : 'unsat' }),
    ...(world.scopes.isUnbounded && { partial: true }),
  };
}

export function lowerCommand(
  specification: Specification,
  command: Command,
  name: string,
  pastDepth: (term: Term) => number,
): LoweredCommand {
  const { sigs, facts } = specification;
  const fields = sigs.flatMap((sig) => sig.fields);
  const terms = [
    command.goal,
    ...facts.map(({ body }) => body),
    ...sigs.flatMap(({ fact }) => fact ?? []),
    ...fields.map(({ bound }) => bound),
  ];
  const world = new World(
    specification,
    command,
    terms.reduce((most, term) => Math.max(most, pastDepth(term)), -1),
  );
  const { machine, scopes } = world;
  if (scopes.stepsBound && !world.time)
    refuse('A032', 'the model does not change over time, so `steps` has no meaning', scopes.stepsBound.span);

  const lowering = new Lowering(world, (term) => pastDepth(term) >= 0);
  const assumeAll = (predicates: readonly Expr[], span: Span): void =>
    predicates.flatMap(conjuncts).forEach((predicate) => machine.assume({ ...predicate, span }));
  for (const sig of sigs) assumeAll(signatureFacts(world, sig), sig.span);
  for (const field of fields) assumeAll(fieldFacts(lowering, field), field.span);
  for (const sig of sigs) assumeAll([appendedFact(lowering, sig)], sig.fact?.span ?? sig.span);
  for (const fact of facts)
    machine.assume(lowering.formula(fact.body, { instant: START, bindings: new Map() }), fact.name);
  const witnesses = assumeGoal(lowering, command);
  world.closeStrings();
  // Alloy has meta atoms for the signatures of all modules, and viab for those of the main one.
  const { metaName } = specification.main.file;
  if (
    metaName &&
    (machine.uses('univ') || machine.uses('univ_at')) &&
    sigs.some(({ module }) => module !== specification.main)
  )
    refuse(
      'A030',
      'meta signatures are not supported where `univ` or `iden` is needed and other modules have signatures',
      metaName,
    );

  // A given set cannot be empty.
  if (machine.elements.length === 0) machine.element('unused');
  const { elements, constants, definitions, assumptions } = machine;
  const { span } = command.text;
  const sets = [{ name: ATOMS, elements, deferred: false, span }];
  const model = build.model({
    name,
    span,
    sets,
    constants,
    definitions,
    assumptions,
    question: questionOf(command, world),
  });
  return { model, world, witnesses };
}
