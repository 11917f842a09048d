import { Analysis, defineSymbolicConstants } from '@viab/analysis';
import {
  elementType,
  expectType,
  refuse,
  sidesOf,
  type Declaration,
  type Model,
  type Translation,
  type Valuation,
} from '@viab/ir';
import { decodeValue, type Spellings } from './decode.js';
import { Context, TAG } from './formulas/context.js';
import { translate as translateFormula } from './formulas/expressions.js';
import { orderDefinitions } from './formulas/ordering.js';
import { equationsOf } from './module/constants.js';
import { layOut } from './module/layout.js';
import { specify, type Check } from './module/specification.js';

/** From the names and values in TLC's output to the model's. */
export interface Mapping {
  /** To the names of operations. The one other action, `VIAB_STOP`, repeats a state in which the model may stop. */
  readonly actions: ReadonlyMap<string, string>;
  /** By the name of the INVARIANT or PROPERTY. */
  readonly checks: ReadonlyMap<string, Check>;
  /** The model's variables, and those of its constants that no equation fixes. */
  readonly variables: ReadonlyMap<string, Declaration>;
  /** Reads a state from each variable's value as TLC prints it. */
  decode(state: Iterable<readonly [name: string, printed: string]>): Valuation;
}

/** Deferred sets, as is the custom, and symmetric ones, as TLC demands. */
function modelValueSets({ sets, symmetries }: Model): Set<string> {
  const symmetric = symmetries.map(({ type }) => expectType(sidesOf(elementType(type)).left, 'given').name);
  return new Set([...sets.filter(({ deferred }) => deferred).map(({ name }) => name), ...symmetric]);
}

export function translate(source: Model): Translation & { readonly mapping: Mapping } {
  if (source.question) {
    refuse(
      'W004',
      `TLA+ cannot ask whether \`${source.question.name}\` is satisfiable`,
      source.span,
      'use --to b',
    );
  }
  const { model: prepared, rewrite, hints } = defineSymbolicConstants(source);
  const model = { ...prepared, definitions: [...prepared.definitions, ...orderDefinitions(source)] };
  const first = new Analysis(model, hints);
  const equations = equationsOf(first);
  const sizes = [...equations.fixed].flatMap(([name, value]) =>
    value.type.kind === 'set' ? [[name, first.size(value)] as const] : [],
  );
  const analysis = new Analysis(model, new Map([...sizes, ...hints]));
  const context = new Context(analysis, equations.fixed, modelValueSets(model), translateFormula);
  const specification = context.untilStable((scope) => specify(equations, rewrite, scope));
  const { files, nameOf, entryNames } = layOut(specification, context);

  const variables = new Map(
    context.variables.map((variable) => [nameOf(context.global(variable.name)), variable]),
  );
  const spellings: Spellings = {
    tag: TAG,
    field: (name) => context.field(name),
    payload: (variant) => context.payloadField(variant),
    modelValue: (set, element) =>
      context.modelValueSets.has(set) ? nameOf(context.modelValue(element)) : undefined,
  };
  const mapping: Mapping = {
    actions: new Map(
      [...specification.actions].map(([identifier, operation]) => [nameOf(identifier), operation]),
    ),
    checks: new Map(specification.entries.flatMap(({ check }, i) => (check ? [[entryNames[i], check]] : []))),
    variables,
    decode: (state) =>
      new Map(
        [...state].flatMap(([name, printed]) => {
          const variable = variables.get(name);
          return variable
            ? [[variable.name, decodeValue(printed, variable.type, model, spellings)] as const]
            : [];
        }),
      ),
  };
  return { files, entries: [files[0].name], diagnostics: [...context.warnings.values()], mapping };
}
