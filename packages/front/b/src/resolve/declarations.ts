import { freeType, freshName, givenType } from '@viab/ir';
import type { Equation, Formula, Machine, Name } from '../parse/ast.js';
import { ungrouped } from '../parse/formulas.js';
import { relationOf, setOf, unknown, type Term } from '../types/inference.js';
import {
  emptyNamespace,
  type Entity,
  type FreeType,
  type GivenSet,
  type Namespace,
  type OperationEntity,
} from './entities.js';
import { includes, type Instance, type Link } from './instances.js';
import { declareOperations } from './operations.js';
import type { Report } from './report.js';

export interface Component {
  readonly instance: Instance;
  readonly namespace: Namespace;
  readonly parameters: readonly Entity[];
  /** What a machine that sees or includes it can name. */
  readonly exported: Map<string, Entity>;
  /** What it declares itself. */
  readonly own: Entity[];
  readonly operations: OperationEntity[];
}

/** What a refinement calls by this name: a declaration of the same name in its abstraction is the same thing. */
type Heir = (name: string, renamed: boolean) => Entity | undefined;

const NO_HEIR: Heir = () => undefined;

/** A parameter with no lower-case letter is a set. */
const isSetParameter = ({ text }: Name): boolean => !/\p{Ll}/u.test(text);

/** Makes an entity for each declaration, and works out what each machine can see. */
export class Declarations {
  /** The names of the model's shared name space. */
  readonly taken = new Set<string>();
  private readonly components = new Map<Instance, Component>();
  /** Renaming copies a machine's state, but not its sets and constants. */
  private readonly statics = new Map<Machine, Entity[]>();
  private readonly valued: ReadonlySet<string>;

  constructor(
    instances: readonly Instance[],
    private readonly report: Report,
  ) {
    this.valued = new Set(instances.flatMap(({ machine }) => machine.values.map(({ name }) => name.text)));
    // From the top down, so that the main machine's names win where two collide.
    this.declare(instances[instances.length - 1], NO_HEIR);
  }

  readonly componentOf = (instance: Instance): Component => this.components.get(instance)!;

  private declare(instance: Instance, heir: Heir): Component {
    if (this.components.has(instance)) return this.componentOf(instance);
    const { machine } = instance;
    const namespace = emptyNamespace(machine.name.text, instance.definitions, instance.live);
    const parameters = machine.parameters.map(
      (name) => heir(name.text, false) ?? this.parameter(name, instance),
    );
    if (!this.statics.has(machine)) this.statics.set(machine, this.declareStatics(instance, heir));
    const variables = this.declareVariables(instance, heir);
    const own = [...parameters, ...this.statics.get(machine)!, ...variables];
    const component: Component = {
      instance,
      namespace,
      parameters,
      own,
      exported: new Map(),
      operations: [],
    };
    this.components.set(instance, component);

    for (const entity of own) {
      const { declaredAs } = entity;
      const earlier =
        namespace.names.get(declaredAs.text)?.declaredAs ?? instance.definitions.get(declaredAs.text)?.name;
      if (earlier) this.report.duplicate(declaredAs, earlier);
      namespace.names.set(declaredAs.text, entity);
      if (!parameters.includes(entity)) component.exported.set(declaredAs.text, entity);
    }
    for (const variable of variables) namespace.writable.add(variable);
    for (const link of instance.links) this.link(component, link, link.to.live ? NO_HEIR : heir);
    if (instance.abstraction) this.inherit(component, instance.abstraction, heir);
    declareOperations(component, this.componentOf, this.report);
    return component;
  }

  private link({ namespace, exported, own }: Component, { to, prefix, reference }: Link, heir: Heir): void {
    const other = this.declare(to, (name, renamed) => heir(renamed ? prefix + name : name, renamed));
    for (const [plain, entity] of other.exported) {
      const name = entity.kind === 'variable' ? prefix + plain : plain;
      const earlier = namespace.names.get(name) ?? entity;
      if (earlier === entity) namespace.names.set(name, entity);
      else if (own.includes(earlier)) this.report.duplicate(earlier.declaredAs, entity.declaredAs);
      else namespace.ambiguous.set(name, entity);
      if (includes(reference) && !exported.has(name)) exported.set(name, entity);
    }
    for (const parameter of reference.clause === 'USES' ? other.parameters : []) {
      if (!namespace.names.has(parameter.declaredAs.text))
        namespace.names.set(parameter.declaredAs.text, parameter);
    }
  }

  private inherit({ namespace, exported, instance }: Component, abstraction: Instance, heir: Heir): void {
    const above = this.declare(
      abstraction,
      (name, renamed) => namespace.names.get(name) ?? heir(name, renamed),
    );
    for (const [name, entity] of above.namespace.names) {
      if (namespace.names.has(name)) continue;
      namespace.names.set(name, entity);
      if (above.exported.has(name)) exported.set(name, entity);
      if (entity.kind !== 'variable') continue;
      if (above.namespace.writable.has(entity) && isConcrete(name, abstraction)) {
        entity.live ||= instance.live;
        namespace.writable.add(entity);
      } else if (!entity.live) namespace.replaced.add(entity);
    }
  }

  private base(declaredAs: Name, { machine }: Instance, prefix = ''): Pick<Entity, 'declaredAs' | 'name'> {
    const wanted = prefix + declaredAs.text;
    const qualified = this.taken.has(wanted) ? `${machine.name.text}.${wanted}` : wanted;
    const name = freshName(qualified, (candidate) => this.taken.has(candidate));
    this.taken.add(name);
    return { declaredAs, name };
  }

  private constant(name: Name, instance: Instance, type: Term, prefix = ''): Entity {
    return { kind: 'constant', ...this.base(name, instance, prefix), type };
  }

  private givenSet(name: Name, instance: Instance, prefix = ''): GivenSet {
    const base = this.base(name, instance, prefix);
    return {
      kind: 'set',
      ...base,
      span: name.span,
      type: setOf(givenType(base.name)),
      elements: [],
      deferred: true,
    };
  }

  private parameter(name: Name, instance: Instance): Entity {
    const { prefix, inclusions, machine } = instance;
    if (inclusions.length === 0 && isSetParameter(name)) return this.givenSet(name, instance, prefix);
    const owner = inclusions.length === 0 ? prefix : prefix || `${machine.name.text}.`;
    return this.constant(name, instance, isSetParameter(name) ? setOf(unknown()) : unknown(), owner);
  }

  private declareStatics(instance: Instance, heir: Heir): Entity[] {
    const { sets, freeTypes, constants } = instance.machine;
    return [
      ...sets.flatMap((set) => this.declareSet(set, instance, heir)),
      ...freeTypes.flatMap(({ name, variants }) => this.declareFreeType(name, variants, instance)),
      ...constants
        .flatMap((name) => spelledOut(name, instance))
        .map((name) => {
          const kept = heir(name.text, false);
          return kept?.kind === 'constant' || kept?.kind === 'element'
            ? kept
            : this.constant(name, instance, unknown());
        }),
    ];
  }

  private declareSet({ name, value }: Equation, instance: Instance, heir: Heir): Entity[] {
    const kept = heir(name.text, false);
    if (!value && kept?.kind === 'set') return [kept];
    // VALUES makes a deferred set a set of integers, or another machine's set.
    if (!value && this.valued.has(name.text)) return [this.constant(name, instance, setOf(unknown()))];
    const names = value ? this.enumerated(value, instance) : [];
    if (kept?.kind === 'set' && kept.elements.join() === names.map(({ text }) => text).join()) {
      return [kept, ...names.map(({ text }) => heir(text, false)!)];
    }
    const set = this.givenSet(name, instance);
    const elements = names.map((element, index): Entity => ({
      kind: 'element',
      ...this.base(element, instance),
      type: givenType(set.name),
      set,
      index,
    }));
    set.elements = elements.map((element) => element.name);
    set.deferred = !value;
    return [set, ...elements];
  }

  private enumerated(value: Formula, instance: Instance): Name[] {
    const set = ungrouped(
      (value.kind === 'name' && instance.definitions.get(value.text)?.formula()) || value,
    );
    if (set.kind === 'set' && set.items.length > 0 && set.items.every((item) => item.kind === 'name')) {
      return set.items.flatMap((item) => spelledOut(item as Name, instance));
    }
    const help = 'a set of numbers or other values is a constant: CONSTANTS S PROPERTIES S = …';
    this.report.error(
      'B002',
      'an enumerated set lists one or more new names, as in {red, green}',
      value.span,
      help,
    );
    return [];
  }

  private declareFreeType(name: Name, variants: readonly Equation[], instance: Instance): Entity[] {
    const base = this.base(name, instance);
    const type = freeType(base.name);
    const of: FreeType = { kind: 'freeType', ...base, type: setOf(type), variants: [] };
    for (const variant of variants) {
      const payload = variant.value && unknown();
      const own = this.base(variant.name, instance);
      of.variants.push({
        kind: 'variant',
        ...own,
        of,
        payload,
        type: payload ? relationOf(payload, type) : type,
      });
    }
    return [of, ...of.variants];
  }

  private declareVariables(instance: Instance, heir: Heir): Entity[] {
    return instance.machine.variables
      .flatMap(({ name }) => spelledOut(name, instance))
      .map((name) => {
        const kept = heir(name.text, true);
        if (kept?.kind === 'variable') return kept;
        return {
          kind: 'variable',
          ...this.base(name, instance, instance.prefix),
          type: unknown(),
          live: instance.live,
        };
      });
  }
}

function isConcrete(variable: string, instance: Instance | undefined): boolean {
  if (!instance) return false;
  const declared = instance.machine.variables.find(({ name }) => name.text === variable);
  return declared?.concrete || isConcrete(variable, instance.abstraction);
}

/** A definition such as `vars == x, y` may stand in a list of declarations. */
function spelledOut(name: Name, { definitions }: Instance): Name[] {
  const written = definitions.get(name.text)?.formula();
  const body = written && ungrouped(written);
  const listed = body?.kind === 'tuple' && body.items.every((item) => item.kind === 'name');
  return listed ? (body.items as Name[]) : [name];
}
