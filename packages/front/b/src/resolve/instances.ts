import { refuse } from '@viab/ir';
import type { Definition, Machine, Reference } from '../parse/ast.js';
import { saysTrue } from '../parse/definitions.js';
import type { Loader } from './loader.js';
import type { Report } from './report.js';

/** One copy of a machine; renaming makes several. */
export interface Instance {
  readonly machine: Machine;
  /** Of its variables and operations, such as `left.`. */
  readonly prefix: string;
  readonly definitions: Map<string, Definition>;
  readonly links: Link[];
  /** The links that include it. */
  readonly inclusions: Link[];
  abstraction?: Instance;
  /** Its variables are part of the state. That is not so for an abstraction, or for what only that includes. */
  live: boolean;
}

export interface Link {
  readonly reference: Reference;
  readonly from: Instance;
  readonly to: Instance;
  /** What this link alone adds to the names. */
  readonly prefix: string;
}

export const includes = ({ clause }: Reference): boolean =>
  ['INCLUDES', 'EXTENDS', 'IMPORTS'].includes(clause);

/** Whether the machine sets this preference of ProB to TRUE. */
export function prefers({ definitions }: Instance, preference: string): boolean {
  return saysTrue(definitions.get(`SET_PREF_${preference}`));
}

/** Every instance that the main machine needs, each after those that it depends on; the main one is last. */
export function instancesOf(loader: Loader, report: Report): Instance[] {
  const shared = new Map<Machine, Map<string, Instance>>();
  const sightings: (() => void)[] = [];

  function create(machine: Machine, prefix: string, outer: readonly Machine[]): Instance {
    const definitions = report.attempt(() => loader.definitions(machine)) ?? new Map();
    const instance: Instance = { machine, prefix, definitions, links: [], inclusions: [], live: false };
    for (const reference of machine.references)
      report.attempt(() => follow(instance, reference, [...outer, machine]));
    return instance;
  }

  function obtain(machine: Machine, prefix: string, outer: readonly Machine[]): Instance {
    const copies = shared.get(machine) ?? shared.set(machine, new Map()).get(machine)!;
    if (!copies.has(prefix)) copies.set(prefix, create(machine, prefix, outer));
    return copies.get(prefix)!;
  }

  function follow(from: Instance, reference: Reference, outer: readonly Machine[]): void {
    const { text, span } = reference.name;
    const prefix = text.slice(0, text.lastIndexOf('.') + 1);
    const machine = loader.machine(text.slice(prefix.length), reference, from.machine);
    if (outer.includes(machine)) refuseCycle([...outer.slice(outer.indexOf(machine)), machine], reference);
    if (reference.clause === 'REFINES') {
      from.abstraction = create(machine, from.prefix, outer);
    } else if (includes(reference)) {
      const link = { reference, from, prefix, to: obtain(machine, from.prefix + prefix, outer) };
      from.links.push(link);
      link.to.inclusions.push(link);
    } else {
      if (reference.args.length > 0) refuse('B016', `${reference.clause} takes no parameters`, span);
      // A machine that is seen is the copy that another includes, so it is looked for after all inclusions.
      sightings.push(() => {
        const nearest = enclosing(from.prefix).find((outside) => shared.get(machine)?.has(outside + prefix));
        from.links.push({ reference, from, prefix, to: obtain(machine, (nearest ?? '') + prefix, outer) });
      });
    }
  }

  const main = create(loader.main, '', []);
  for (const sighting of sightings) sighting();
  report.stopOnErrors();
  const ordered = inDependencyOrder(main);
  markLive(main);
  for (const { inclusions, machine } of ordered) {
    inclusions.sort((a, b) => Number(b.from.live) - Number(a.from.live));
    if (!inclusions[1]?.from.live) continue;
    const message = `${machine.name.text} is also included by ${inclusions[0].from.machine.name.text}`;
    report.error(
      'B016',
      message,
      inclusions[1].reference.name.span,
      `use SEES, or rename one copy: second.${machine.name.text}`,
    );
  }
  report.stopOnErrors();
  return ordered;
}

/** `a.b.`, `a.` and the empty prefix. */
function enclosing(prefix: string): string[] {
  return prefix === '' ? [''] : [prefix, ...enclosing(prefix.replace(/[^.]*\.$/, ''))];
}

function refuseCycle(machines: readonly Machine[], at: Reference): never {
  return refuse(
    'B005',
    `the machines form a cycle: ${machines.map(({ name }) => name.text).join(' -> ')}`,
    at.name.span,
  );
}

function inDependencyOrder(main: Instance): Instance[] {
  const ordered = new Set<Instance>();
  const visit = (instance: Instance, outer: readonly Instance[]): void => {
    if (ordered.has(instance)) return;
    const path = [...outer, instance];
    for (const { to, reference } of instance.links) {
      if (path.includes(to))
        refuseCycle(
          [...path.slice(path.indexOf(to)), to].map(({ machine }) => machine),
          reference,
        );
      visit(to, path);
    }
    if (instance.abstraction) visit(instance.abstraction, path);
    ordered.add(instance);
  };
  visit(main, []);
  return [...ordered];
}

/** A refinement with no state and no behaviour of its own only fixes sets and constants, and keeps all the rest. */
function onlyConfigures({ variables, initialisation, operations, references }: Machine): boolean {
  return variables.length === 0 && !initialisation && operations.length === 0 && !references.some(includes);
}

function markLive(instance: Instance): void {
  if (instance.live) return;
  instance.live = true;
  for (const { to } of instance.links) markLive(to);
  if (instance.abstraction && onlyConfigures(instance.machine)) markLive(instance.abstraction);
  for (let above = instance.abstraction; above; above = above.abstraction) {
    for (const { to, reference } of above.links) if (reference.clause === 'SEES') markLive(to);
  }
}
