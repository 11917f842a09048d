import type { Expr, Span } from '@viab/ir';
import type { Definition, Name, Operation } from '../parse/ast.js';
import type { Term } from '../types/inference.js';
import type { Instance } from './instances.js';

interface Declared {
  readonly declaredAs: Name;
  /** In the model, where it is unique; a local's may still be changed to avoid capture. */
  readonly name: string;
  readonly type: Term;
}

export interface GivenSet extends Declared {
  readonly kind: 'set';
  readonly span: Span;
  /** None, until a deferred set is sized. */
  elements: string[];
  deferred: boolean;
}

export interface Element extends Declared {
  readonly kind: 'element';
  readonly set: GivenSet;
  readonly index: number;
}

export interface FreeType extends Declared {
  readonly kind: 'freeType';
  readonly variants: Variant[];
  /** Its values, if a payload ranges over less than a whole type. */
  members?: Expr;
}

export interface Variant extends Declared {
  readonly kind: 'variant';
  readonly of: FreeType;
  readonly payload?: Term;
}

/** Also a machine's parameter, unless that is a deferred set. */
export interface Constant extends Declared {
  readonly kind: 'constant';
  /** Set when the properties turn out to make it an element of an enumerated set. */
  element?: Expr;
  /** Set when a text outside ProB's library names it. */
  named?: boolean;
}

export interface Variable extends Declared {
  readonly kind: 'variable';
  /** False for a variable of an abstraction that its refinement does not keep. */
  live: boolean;
}

export interface Local extends Declared {
  readonly kind: 'local';
  /** A result or a `VAR` variable. */
  readonly writable: boolean;
}

/** What a name can stand for. */
export type Entity = GivenSet | Element | FreeType | Variant | Constant | Variable | Local;

export interface OperationEntity {
  readonly syntax: Operation;
  readonly instance: Instance;
  readonly parameters: readonly Local[];
  readonly results: readonly Local[];
  /** The operation of the abstraction, or the specification in LOCAL_OPERATIONS, that this one implements. */
  abstract?: OperationEntity;
  /** In LOCAL_OPERATIONS, where the variables of imported machines may be assigned. */
  readonly specifiesLocal: boolean;
}

/** What the text of one machine can name. */
export interface Namespace {
  readonly machine: string;
  /** False for an abstraction. */
  readonly live: boolean;
  readonly names: Map<string, Entity>;
  /** Names that come from two machines. */
  readonly ambiguous: Map<string, Entity>;
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly writable: Set<Entity>;
  /** The variables of its abstraction that it does not keep. */
  readonly replaced: Set<Entity>;
  readonly callable: Map<string, { readonly operation: OperationEntity; readonly seen: boolean }>;
  /** Its own, promoted and inherited operations. */
  readonly offered: Map<string, OperationEntity>;
}

export function emptyNamespace(
  machine: string,
  definitions: Namespace['definitions'],
  live = true,
): Namespace {
  return {
    machine,
    live,
    definitions,
    names: new Map(),
    ambiguous: new Map(),
    writable: new Set(),
    replaced: new Set(),
    callable: new Map(),
    offered: new Map(),
  };
}
