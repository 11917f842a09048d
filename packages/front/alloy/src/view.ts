// Instances as Alloy shows them: an atom is named after the most specific signature that holds it.
import type { ElementValue, Valuation, Value, View } from '@viab/ir';
import type { LoweredCommand } from './lower/command.js';
import type { Relation } from './lower/relations.js';
import { UNIV, type Field, type Sig } from './resolve/entities.js';

type Tuple = readonly number[];
type Table = ReturnType<NonNullable<View['tables']>>[number];

const flatten = (value: Value): Value[] =>
  typeof value === 'object' && value.kind === 'pair' ? [value.left, ...flatten(value.right)] : [value];
const nameOf = ({ module, name }: Sig): string => module!.prefix + name;
const isShown = ({ module, name, qualifiers }: Sig): boolean =>
  !name.includes('$') && (!module!.prefix || !qualifiers.has('private'));

class Instance {
  /** The states of the shortest lasso that gives the same trace; the last leads back to `loop`. */
  readonly length: number = 1;
  readonly loop: number = 0;
  private readonly names = new Map<number, string>();

  constructor(
    private readonly command: LoweredCommand,
    private readonly values: Valuation,
  ) {
    const { specification, stored, time } = command.world;
    for (const sig of specification.sigs.filter(({ supersets }) => !supersets).reverse()) {
      const atoms = [...new Set(this.rows(stored.get(sig)!).map((row) => indexOf(row.at(-1)!)))];
      atoms
        .filter((atom) => !this.names.has(atom))
        .sort((a, b) => a - b)
        .forEach((atom, i) => this.names.set(atom, `${nameOf(sig)}$${i}`));
    }
    if (time?.loop.kind !== 'name') return;
    const states = Array.from({ length: time.steps }, (_, state) =>
      JSON.stringify([...stored.keys()].map((entity) => this.tuples(entity, state))),
    );
    this.loop = Number(values.get(time.loop.name));
    const cycle = states.slice(this.loop);
    const period =
      1 + cycle.findIndex((_, i) => cycle.every((state, j) => state === cycle[(j + i + 1) % cycle.length]));
    while (this.loop > 0 && states[this.loop - 1] === states[this.loop - 1 + period]) this.loop--;
    this.length = this.loop + period;
  }

  /** A field has its first column, even where it is stored without. */
  tuples(entity: Sig | Field, state: number): Tuple[] {
    const { world } = this.command;
    const stored = world.stored.get(entity)!;
    const rows = this.rows(stored).flatMap((row) =>
      !stored.isVariable ? [row] : row[0] === BigInt(state) ? [row.slice(1)] : [],
    );
    const owner =
      'owner' in entity && world.isSingleton(entity.owner) ? this.tuples(entity.owner, state)[0] : [];
    return rows.map((row) => [...owner, ...row.map(indexOf)]);
  }

  witnesses(): [string, string][] {
    return this.command.witnesses.map(([name, value]) => [
      `$${name}`,
      this.show(this.rows(value).map((row) => row.map(indexOf))),
    ]);
  }

  tuple(atoms: Tuple): string {
    const { labels, elements } = this.command.world.machine;
    return atoms.map((atom) => this.names.get(atom) ?? labels[atom] ?? elements[atom]).join('->');
  }

  show(tuples: readonly Tuple[]): string {
    return `{${tuples.map((atoms) => this.tuple(atoms)).join(', ')}}`;
  }

  private rows({ set, tuple }: Relation): Value[][] {
    const e = tuple?.[0] ?? set;
    const value: Value =
      e.kind === 'element'
        ? { kind: 'element', index: e.index, name: '' }
        : this.values.get((e as { name: string }).name)!;
    return (typeof value === 'object' && value.kind === 'set' ? value.items : [value]).map(flatten);
  }
}

const indexOf = (value: Value): number => (value as ElementValue).index;

function boundsOf({ world }: LoweredCommand): string[] {
  const { scopes, integers, time, specification } = world;
  const sigs = specification.sigs.filter(
    (sig) => isShown(sig) && !sig.supersets && !world.isSingleton(sig) && !sig.qualifiers.has('enum'),
  );
  const stated = sigs.filter(
    (sig) => sig.parent === UNIV || scopes.extents.get(sig)!.size < scopes.extents.get(sig.parent!)!.size,
  );
  return [
    ...stated.map(
      (sig) =>
        `${scopes.extents.get(sig)!.isExact ? 'exactly ' : ''}${scopes.extents.get(sig)!.size} ${nameOf(sig)}`,
    ),
    ...(integers.areUsed ? [`${scopes.bitWidth} Int`] : []),
    ...(integers.areIndices ? [`${scopes.sequenceLength} seq`] : []),
    ...(time ? [`${time.steps} steps`] : []),
  ];
}

export function viewOf(command: LoweredCommand): View {
  const { specification, stored, time } = command.world;
  const sigs = specification.sigs.filter(isShown);
  const varies = (entity: Sig | Field): boolean => stored.get(entity)!.isVariable;

  function state(values: Valuation): Record<string, string> {
    const instance = new Instance(command, values);
    const entries = (name: string, entity: Sig | Field): [string, string][] =>
      Array.from({ length: varies(entity) ? instance.length : 1 }, (_, i) => [
        varies(entity) ? `${name}@${i}` : name,
        instance.show(instance.tuples(entity, i)),
      ]);
    return Object.fromEntries([
      ...sigs.flatMap((sig) => [
        ...entries(nameOf(sig), sig),
        ...sig.fields.flatMap((field) => entries(`${nameOf(sig)}<:${field.name}`, field)),
      ]),
      ...instance.witnesses(),
      ...(time ? [['@loop', String(instance.loop)]] : []),
    ]);
  }

  function tables(values: Valuation): Table[] {
    const instance = new Instance(command, values);
    const table = (sig: Sig, at: number): Table => {
      const fields = sig.fields.map((field) => instance.tuples(field, at));
      const rows = instance.tuples(sig, at).flatMap(([atom]) => {
        const cells = [
          [[atom]],
          ...fields.map((tuples) =>
            tuples.filter(([first]) => first === atom).map((tuple) => tuple.slice(1)),
          ),
        ];
        const height = Math.max(...cells.map(({ length }) => length));
        return Array.from({ length: height }, (_, i) => cells.map((cell) => instance.tuple(cell[i] ?? [])));
      });
      return { rows: [[nameOf(sig), ...sig.fields.map(({ name }) => name)], ...rows] };
    };
    /** The signatures with no field share one table. */
    const group = (members: readonly Sig[], at: number, title?: string): Table[] => {
      const plain = members.filter((sig) => sig.fields.length === 0 && !command.world.isSingleton(sig));
      const all = [
        ...(plain.length > 0
          ? [
              {
                rows: [
                  ['sig', 'atoms'],
                  ...plain.map((sig) => [nameOf(sig), instance.show(instance.tuples(sig, at))]),
                ],
              },
            ]
          : []),
        ...members.filter(({ fields }) => fields.length > 0).map((sig) => table(sig, at)),
      ];
      return all.map((one, i) => (i === 0 ? { ...one, title } : one));
    };
    const changing = sigs.filter((sig) => [sig, ...sig.fields].some(varies));
    const witnesses = instance.witnesses();
    return [
      ...group(
        sigs.filter((sig) => !changing.includes(sig)),
        0,
      ),
      ...(witnesses.length > 0 ? [{ rows: [['variable', 'value'], ...witnesses] }] : []),
      ...Array.from({ length: instance.length }, (_, i) =>
        group(
          changing,
          i,
          `state ${i}${i === instance.length - 1 ? `, followed by state ${instance.loop}` : ''}`,
        ),
      ).flat(),
    ];
  }

  return { state, tables, step: ({ operation }) => ({ operation }), bounds: boundsOf(command) };
}
