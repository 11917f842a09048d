// A channel's contents are a sequence of messages. A message is a record, or a number if it has only one field.
import { INTEGER, build, recordType, type Expr, type Type } from '@viab/ir';
import type { ChannelType } from '../program.js';
import { all, some } from './logic.js';
import type { Names } from './names.js';
import { compare, ranging, type Num } from './numbers.js';

const { op, integer } = build;

export const fieldName = (position: number): string => `f${position + 1}`;

export function messageType({ fields }: ChannelType): Type {
  return fields.length === 1
    ? INTEGER
    : recordType(fields.map((_, i) => ({ name: fieldName(i), type: INTEGER })));
}

export function pack(values: readonly Num[]): Expr {
  if (values.length === 1) return values[0].expr;
  return build.record(values.map(({ expr }, i) => ({ name: fieldName(i), value: expr })));
}

export function unpack({ fields }: ChannelType, message: Expr): Num[] {
  return fields.map((type, i) =>
    ranging(fields.length === 1 ? message : build.field(message, fieldName(i)), type),
  );
}

export const lengthOf = ({ capacity }: ChannelType, contents: Expr): Num => ({
  expr: op('size', [contents]),
  min: 0,
  max: capacity,
});

/** Whether the fields have the wanted values, where one is wanted. */
export function matches(fields: readonly Num[], wanted: readonly (Num | undefined)[]): Expr {
  return all(fields.flatMap((field, i) => (wanted[i] ? compare('==', field, wanted[i]) : [])));
}

/** The positions of the messages that pass a test. */
export function positions(
  type: ChannelType,
  contents: Expr,
  test: (fields: Num[]) => Expr,
  names: Names,
): { any: Expr; set: Expr } {
  const position = names.temporary('position', INTEGER);
  const range = op('interval', [integer(1), op('size', [contents])]);
  const where = all([
    build.member(build.name(position), range),
    test(unpack(type, build.apply(contents, build.name(position)))),
  ]);
  if (where.kind === 'boolean') return { any: where, set: build.set(INTEGER, []) };
  return { any: build.exists([position], where), set: build.comprehension([position], where) };
}

/** The first `count` messages, then `middle`, then those after position `from`. */
export function spliced(contents: Expr, count: Expr, middle: readonly Expr[], from: Expr): Expr {
  const front = middle.reduce(
    (items, message) => op('append', [items, message]),
    op('take', [contents, count]),
  );
  return op('concatenate', [front, op('drop', [contents, from])]);
}

/** Where a sorted send puts its message: the number of messages before the first that is greater. */
export function sortedPlace(type: ChannelType, contents: Expr, values: readonly Num[], names: Names): Expr {
  const isGreater = (fields: Num[]): Expr =>
    fields.reduceRight(
      (rest, field, i) =>
        some([compare('>', field, values[i]), all([compare('==', field, values[i]), rest])]),
      build.FALSE,
    );
  const end = build.set(INTEGER, [op('add', [op('size', [contents]), integer(1)])]);
  const first = op('min', [op('union', [positions(type, contents, isGreater, names).set, end])]);
  return op('subtract', [first, integer(1)]);
}
