import { Analysis } from '@viab/analysis';
import { build, freeNames, refuse, type Claim, type Model, type ReadOptions } from '@viab/ir';
import type { Declarations } from '../resolve/declarations.js';
import type { Entity } from '../resolve/entities.js';
import { prefers, type Instance } from '../resolve/instances.js';
import { inLibrary } from '../resolve/library.js';
import type { Report } from '../resolve/report.js';
import { Project, scopeOf } from '../resolve/scope.js';
import { known } from '../types/inference.js';
import { Behaviour } from './behaviour.js';
import { Bounds } from './bounds.js';
import { checkComponent, type Clauses } from './components.js';
import { checkFeatures } from './features.js';
import { Frame, Limits } from './frame.js';
import { lowerFreeTypes, restrictFreeTypes } from './free-types.js';
import { checkFixedConstants } from './settings.js';

interface Lowered {
  readonly model: Model;
  /** The choices that bound the model, as text. */
  readonly bounds: string[];
}

/** Checks every instance, and then builds the one flat machine. `defines` are the `-D` options that name no definition. */
export function lowerProject(
  instances: readonly Instance[],
  declarations: Declarations,
  options: ReadOptions,
  defines: readonly [string, string][],
  report: Report,
): Lowered {
  const project = new Project(report, declarations.taken);
  const components = instances.map(declarations.componentOf);
  const main = components[components.length - 1];
  const { name } = main.instance.machine;
  const entities = [...new Set(components.flatMap(({ own }) => own))];
  const ofKind = <K extends Entity['kind']>(kind: K): (Entity & { kind: K })[] =>
    entities.filter((entity): entity is Entity & { kind: K } => entity.kind === kind);
  project.namespaces.push(...components.map(({ namespace }) => namespace));

  const all = components.map((component) => checkComponent(component, project, declarations.componentOf));
  const fixed = scopeOf(project, main.namespace, 'nothing');
  const features = checkFeatures({ ...fixed, reads: 'state' }, options);
  const fixConstants = checkFixedConstants(defines, fixed);
  const bounds = new Bounds(project, ofKind('set'), project.namespaces, options);
  finishInference(project);

  const frame = new Frame(new Limits(), project.taken);
  const freeTypes = lowerFreeTypes(ofKind('freeType'), project);
  report.stopOnErrors();
  // A library constant that nothing uses might have no meaning, and would stand in the way of a translation.
  const idle = new Set(
    ofKind('constant')
      .filter(({ named, declaredAs }) => !named && inLibrary(declaredAs.span))
      .map((constant) => constant.name),
  );
  const assume = (): Claim[] =>
    fixConstants(assumptionsOf(all, frame), frame).filter(
      ({ predicate }) => ![...freeNames(predicate)].some((each) => idle.has(each)),
    );
  bounds.settle(frame, freeTypes, assume);
  checkNumberedElements(project);

  const members = restrictFreeTypes(
    ofKind('freeType'),
    new Map(all.flatMap(({ payloads }) => payloads)),
    project,
    frame,
  );
  const data = build.model({
    name: name.text,
    span: name.span,
    sets: ofKind('set').map(({ name, span, elements, deferred }) => ({ name, span, elements, deferred })),
    freeTypes,
    definitions: [...members, ...all.flatMap(({ definitions }) => definitions(frame))],
    constants: ofKind('constant')
      .filter((constant) => !constant.element && !idle.has(constant.name))
      .map((constant) => frame.declaration(constant)),
    assumptions: assume(),
    variables: ofKind('variable')
      .filter(({ live }) => live)
      .map((variable) => frame.declaration(variable)),
    integerWindow: { min: frame.limits.min, max: frame.limits.max },
  });
  const analysis = new Analysis(data);
  const behaviour = new Behaviour(
    project,
    analysis,
    frame,
    Boolean(options.lintOnly) && prefers(main.instance, 'ALLOW_SIMULTANEOUS_ASSIGNMENTS'),
  );
  const model: Model = {
    ...data,
    invariants: all.flatMap(({ invariants }) => invariants(frame)),
    assertions: all.flatMap(({ assertions }) => assertions(frame)),
    initialisation: behaviour.initialisation(all, data.variables, name.span),
    operations: behaviour.operations(components),
    ...features(frame),
  };
  checkAssumptionsAreStatic(model, analysis, report);
  checkQuestionIsAlone(model, report);
  report.stopOnErrors();
  return { model, bounds: bounds.describe(frame.limits) };
}

/** Ends the checking: everything declared must have a type by now. */
export function finishInference({ agenda, report, declared }: Project): void {
  // What is still unknown after an error is most likely its consequence.
  agenda.retry();
  report.stopOnErrors();
  agenda.finish();
  report.stopOnErrors();
  for (const { type, declaredAs } of declared) {
    const { text, span } = declaredAs;
    if (known(type).kind === 'unknown')
      report.error(
        'B022',
        `cannot infer the type of \`${text}\``,
        span,
        `say what it ranges over: ${text} : …`,
      );
  }
  report.stopOnErrors();
}

export function checkNumberedElements({ numberedElements }: Project): void {
  for (const { set, index, declaredAs } of numberedElements) {
    if (index < set.elements.length) continue;
    const help = `to make it larger, define scope_${set.declaredAs.text} == ${index + 1}`;
    refuse(
      'B010',
      `there is no \`${declaredAs.text}\`: card(${set.name}) is ${set.elements.length}`,
      declaredAs.span,
      help,
    );
  }
}

/** Copies of a machine share its properties, unless it has parameters, which those might name. */
function assumptionsOf(all: readonly Clauses[], frame: Frame): Claim[] {
  const isCopy = ({ component: { instance } }: Clauses, i: number): boolean =>
    instance.machine.parameters.length === 0 &&
    all.slice(0, i).some((earlier) => earlier.component.instance.machine === instance.machine);
  const isIncluded = ({ component }: Clauses): boolean => component.instance.inclusions.length > 0;
  return [
    ...all.filter((clauses) => !isIncluded(clauses)).flatMap(({ constraints }) => constraints(frame)),
    ...all.filter((clauses, i) => !isCopy(clauses, i)).flatMap(({ properties }) => properties(frame)),
    ...all
      .toReversed()
      .flatMap((clauses) => [
        ...(isIncluded(clauses) ? clauses.constraints(frame) : []),
        ...clauses.values(frame),
      ]),
  ];
}

/** A called definition may read variables, which its own check allows. */
function checkAssumptionsAreStatic(
  { assumptions, variables }: Model,
  analysis: Analysis,
  report: Report,
): void {
  const state = new Set(variables.map(({ name }) => name));
  for (const { predicate } of assumptions) {
    const variable = [...analysis.reads(predicate)].find((name) => state.has(name));
    if (variable)
      report.error(
        'B012',
        `this reads the variable \`${variable}\` through a definition, but only constants can be read here`,
        predicate.span,
      );
  }
}

function checkQuestionIsAlone(model: Model, report: Report): void {
  const { question, variables, operations, invariants, assertions, temporal, goal } = model;
  if (
    question &&
    (goal || [variables, operations, invariants, assertions, temporal].some(({ length }) => length > 0))
  ) {
    report.error('B040', 'a machine with VIAB_QUESTION has only sets, constants and properties', model.span);
  }
}
