import { isWholeType } from '@viab/analysis';
import {
  BOOLEAN,
  build,
  elementType,
  freshName,
  someValue,
  type Definition,
  type Expr,
  type FreeType as ModelFreeType,
} from '@viab/ir';
import type { FreeType, Variant } from '../resolve/entities.js';
import type { Project } from '../resolve/scope.js';
import { ground, namesIn } from '../types/inference.js';
import type { Frame, Typed } from './frame.js';
import { construct } from './names.js';

type Payloads = ReadonlyMap<Variant, Typed>;

export function lowerFreeTypes(entities: readonly FreeType[], { report }: Project): ModelFreeType[] {
  const freeTypes = entities.map(({ name, declaredAs, variants }) => ({
    name,
    span: declaredAs.span,
    variants: variants.map((variant) => ({
      name: variant.name,
      ...(variant.payload && { payload: ground(variant.payload) }),
    })),
  }));
  for (const { name, span } of freeTypes) {
    if (!someValue({ kind: 'free', name }, { freeTypes })) {
      report.error(
        'B020',
        `the free type ${name} has no values`,
        span,
        'give it a constructor that does not need one',
      );
    }
  }
  return freeTypes;
}

/**
 * A payload such as `1..3` makes a free type a proper subset of its type in the representation. This gives each
 * such type a definition of its members: a union, or a test if the type is recursive.
 */
export function restrictFreeTypes(
  entities: readonly FreeType[],
  payloads: Payloads,
  project: Project,
  frame: Frame,
): Definition[] {
  const setOf = (variant: Variant, at = frame): Expr | undefined => payloads.get(variant)?.lower(at);
  const isRestricted = (entity: FreeType): boolean =>
    !entity.members && entity.variants.some((variant) => variant.payload && !isWholeType(setOf(variant)!));
  const makers: (() => Definition)[] = [];

  // Restricting one type may restrict those whose payloads name it.
  for (let entity = entities.find(isRestricted); entity; entity = entities.find(isRestricted)) {
    const {
      variants,
      declaredAs: { span },
    } = entity;
    const type = ground(entity.type);
    const name = freshName(`${entity.name}_values`, (candidate) => project.taken.has(candidate));
    project.taken.add(name);
    if (!reaches(entity, entity, entities)) {
      entity.members = { kind: 'call', name, args: [], type, span };
      makers.push(() => {
        const parts = variants.map((variant) => {
          const set = setOf(variant);
          if (!set) return build.set(elementType(type), [construct(variant, [], span)]);
          const [, x] = frame.fresh('x', elementType(set.type), span);
          return build.binder(
            'collect',
            [x],
            build.member(build.name(x), set),
            construct(variant, [build.name(x)], span),
            span,
          );
        });
        return {
          name,
          span,
          parameters: [],
          body: parts.reduce((left, right) => build.op('union', [left, right], span)),
        };
      });
      continue;
    }
    const [inner, v] = frame.fresh('value', elementType(type), span);
    const value = build.name(v);
    entity.members = build.comprehension([v], { kind: 'call', name, args: [value], type: BOOLEAN, span });
    makers.push(() => {
      const cases = variants.map((variant) => {
        const set = setOf(variant, inner);
        const test = build.isVariant(value, variant.name);
        return set
          ? build.and([
              test,
              build.member(
                { kind: 'payload', variant: variant.name, value, type: elementType(set.type), span },
                set,
              ),
            ])
          : test;
      });
      return { name, span, parameters: [v], body: build.or(cases, span) };
    });
  }
  return makers.map((make) => make());
}

/** Whether a value of `from` can hold one of `to`. */
function reaches(from: FreeType, to: FreeType, entities: readonly FreeType[]): boolean {
  const inside = ({ variants }: FreeType): string[] =>
    variants.flatMap(({ payload }) => (payload ? namesIn(payload) : []));
  const found = new Set(inside(from));
  for (const name of found) {
    for (const next of entities.filter((entity) => entity.name === name).flatMap(inside)) found.add(next);
  }
  return found.has(to.name);
}
