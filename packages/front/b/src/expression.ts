import { freeType, givenType, globalNames, type Expr, type Model, type Span, type Type } from '@viab/ir';
import { expression } from './lower/formulas.js';
import { Frame, Limits } from './lower/frame.js';
import { checkNumberedElements, finishInference } from './lower/model.js';
import { parseFormula } from './parse/formulas.js';
import { Tokens, wholeOf } from './parse/tokens.js';
import { emptyNamespace, type Entity, type FreeType, type GivenSet } from './resolve/entities.js';
import { Report } from './resolve/report.js';
import { Project, scopeOf } from './resolve/scope.js';
import { relationOf, setOf } from './types/inference.js';

/** Reads a B expression over a model's sets, free types, constants and variables. It throws a `Refusal`. */
export function readExpression(text: string, model: Model, expected?: Type): Expr {
  const namespace = emptyNamespace(model.name, new Map());
  for (const entity of entitiesOf(model)) namespace.names.set(entity.name, entity);
  const project = new Project(new Report(), new Set(globalNames(model)));
  const formula = parseFormula(new Tokens(wholeOf({ path: '(expression)', text })));
  const typed = expression(formula, scopeOf(project, namespace, 'state'), expected);
  finishInference(project);
  checkNumberedElements(project);
  return typed.lower(new Frame(Object.assign(new Limits(), model.integerWindow), project.taken));
}

function entitiesOf(model: Model): Entity[] {
  const base = (name: string, span: Span): Pick<Entity, 'name' | 'declaredAs'> => ({
    name,
    declaredAs: { kind: 'name', text: name, span },
  });
  const sets = model.sets.flatMap(({ name, span, elements, deferred }): Entity[] => {
    const type = givenType(name);
    const set: GivenSet = {
      kind: 'set',
      ...base(name, span),
      span,
      type: setOf(type),
      elements: [...elements],
      deferred,
    };
    return [
      set,
      ...elements.map((element, index): Entity => ({
        kind: 'element',
        ...base(element, span),
        type,
        set,
        index,
      })),
    ];
  });
  const freeTypes = model.freeTypes.flatMap(({ name, span, variants }): Entity[] => {
    const type = freeType(name);
    const of: FreeType = { kind: 'freeType', ...base(name, span), type: setOf(type), variants: [] };
    for (const { name: variant, payload } of variants) {
      of.variants.push({
        kind: 'variant',
        ...base(variant, span),
        of,
        payload,
        type: payload ? relationOf(payload, type) : type,
      });
    }
    return [of, ...of.variants];
  });
  return [
    ...sets,
    ...freeTypes,
    ...model.constants.map(({ name, span, type }): Entity => ({
      kind: 'constant',
      ...base(name, span),
      type,
    })),
    ...model.variables.map(({ name, span, type }): Entity => ({
      kind: 'variable',
      ...base(name, span),
      type,
      live: true,
    })),
  ];
}
