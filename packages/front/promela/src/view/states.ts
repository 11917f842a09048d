import {
  locate,
  sequenceItems,
  type ElementValue,
  type RecordValue,
  type SetValue,
  type Span,
  type Valuation,
  type Value,
} from '@viab/ir';
import type { Point } from '../flow/automaton.js';
import { indicesAt, type Family, type Layout, type Memory } from '../lower/layout.js';
import { fieldName } from '../lower/messages.js';
import type { ChannelType, Variable } from '../program.js';
import type { ScalarType } from '../types.js';

export interface LivingProcess {
  readonly family: Family;
  readonly pid: number;
  readonly point: Point;
}

export const processName = (family: Family, pid: number): string => `${family.automaton.body.name}(${pid})`;

export function lineOf(span: Span): string {
  const { file, line } = locate(span);
  return `${file}:${line}`;
}

export const itemsOf = (sequence: Value): Value[] => sequenceItems(sequence as SetValue)!;

/** Such as `rows[1].cells[0]`. */
function placeName(variable: Variable, place: number): string {
  const indices = indicesAt(variable, place);
  return variable.path.map(({ name, length }) => (length ? `${name}[${indices.shift()}]` : name)).join('.');
}

/** One state, in Promela's terms. */
export class Snapshot {
  readonly processes: readonly LivingProcess[];

  constructor(
    private readonly layout: Layout,
    private readonly state: Valuation,
  ) {
    const count = Number(layout.count.valueIn(state, 0, 0));
    this.processes = Array.from({ length: count }, (_, pid) =>
      layout.families.flatMap((family) => {
        const element =
          pid === (family.instance?.pid ?? pid) &&
          (family.pc.valueIn(state, pid, 0) as ElementValue | undefined);
        return element && element.index > 0
          ? [{ family, pid, point: family.control.points[element.index - 1] }]
          : [];
      }),
    ).flat();
  }

  show(): Record<string, string> {
    const { globals, facts, last, watcher, scratch } = this.layout;
    const shown = facts.program.globals.filter((variable) => !scratch.includes(variable));
    const entries = shown.flatMap((variable) => this.entries(variable, globals, ''));
    if (last) entries.push(['_last', String(last.valueIn(this.state, 0, 0))]);
    if (watcher) {
      const point = facts.flow.events!.points[Number(watcher.valueIn(this.state, 0, 0))];
      entries.push([facts.flow.events!.body.kind, point ? `line ${locate(point.span).line}` : 'ended']);
    }
    for (const process of this.processes) {
      const { family, pid, point } = process;
      const name = processName(family, pid);
      const isEnd = point.transitions.some(({ action }) => action.kind === 'end');
      const label = point.labels.length > 0 ? ` (${point.labels[0]})` : '';
      entries.push([name, isEnd ? 'ended' : `line ${locate(point.span).line}${label}`]);
      for (const local of family.automaton.body.locals)
        entries.push(...this.entries(local, family, `${name}:`, process));
    }
    return Object.fromEntries(entries);
  }

  /** The channel that has a number, if it exists. */
  channel(number: number): { name: string; type: ChannelType } | undefined {
    const { facts } = this.layout;
    const owners = [
      { variables: facts.program.globals, pid: 0, prefix: '' },
      ...this.processes.map(({ family, pid }) => ({
        variables: family.automaton.body.locals,
        pid,
        prefix: `${processName(family, pid)}:`,
      })),
    ];
    for (const { variables, pid, prefix } of owners) {
      for (const variable of variables) {
        const place = variable.channel ? number - facts.channelNumber(variable, pid) : -1;
        if (place >= 0 && place < variable.size)
          return { name: prefix + placeName(variable, place), type: variable.channel! };
      }
    }
    return undefined;
  }

  value(type: ScalarType, value: number): string {
    if (type.kind === 'chan') return this.channel(value)?.name ?? String(value);
    const names = type.kind === 'mtype' ? this.layout.facts.program.mtypes.get(type.group!) : undefined;
    return names?.[value - 1] ?? String(value);
  }

  message({ fields }: ChannelType, values: readonly number[]): string {
    return fields.map((type, i) => this.value(type, values[i])).join(',');
  }

  private contents(type: ChannelType, queue: Value): string {
    const fieldsOf = (message: Value): Value[] =>
      typeof message === 'bigint'
        ? [message]
        : type.fields.map(
            (_, i) => (message as RecordValue).fields.find(({ name }) => name === fieldName(i))!.value,
          );
    return (
      itemsOf(queue)
        .map((message) => `[${this.message(type, fieldsOf(message).map(Number))}]`)
        .join('') || '[]'
    );
  }

  private entries(
    variable: Variable,
    memory: Memory,
    prefix: string,
    owner?: LivingProcess,
  ): [string, string][] {
    const [store, queue] = [memory.stores.get(variable), memory.queues.get(variable)];
    const pid = owner?.pid ?? 0;
    const entries: [string, string][] = [];
    for (let place = 0; place < variable.size; place++) {
      const name = prefix + placeName(variable, place);
      const value = store?.valueIn(this.state, pid, place) ?? owner?.family.instance?.constants.get(variable);
      if (value !== undefined) entries.push([name, this.value(variable.type, Number(value))]);
      if (queue)
        entries.push([
          store ? `${name} (queue)` : name,
          this.contents(variable.channel!, queue.valueIn(this.state, pid, place)!),
        ]);
    }
    return entries;
  }
}
