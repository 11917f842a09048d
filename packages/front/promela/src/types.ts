export interface Range {
  readonly min: number;
  readonly max: number;
}

/** A stored value wraps around into the range. */
export interface ScalarType extends Range {
  readonly kind: 'number' | 'mtype' | 'chan';
  /** Of an `mtype`, which family of names it belongs to. */
  readonly group?: string;
}

export const unsigned = (bits: number): ScalarType => ({ kind: 'number', min: 0, max: 2 ** bits - 1 });
const signed = (bits: number): ScalarType => ({
  kind: 'number',
  min: -(2 ** (bits - 1)),
  max: 2 ** (bits - 1) - 1,
});

export const BYTE = unsigned(8);
export const SHORT = signed(16);
export const INT = signed(32);
/** Wider than Spin's, since every channel that may come to exist has a number of its own. */
export const CHAN: ScalarType = { ...unsigned(24), kind: 'chan' };

export const mtype = (group: string): ScalarType => ({ ...BYTE, kind: 'mtype', group });

export const NAMED_TYPES: ReadonlyMap<string, ScalarType> = new Map(
  Object.entries({
    bit: unsigned(1),
    bool: unsigned(1),
    byte: BYTE,
    pid: BYTE,
    short: SHORT,
    int: INT,
    chan: CHAN,
  }),
);

export function wrapInto({ min, max }: Range, value: number): number {
  const size = max - min + 1;
  return ((((value - min) % size) + size) % size) + min;
}

/** Spin's limit on the processes that exist at one time. */
export const MAX_PROCESSES = 255;
