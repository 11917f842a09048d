import { OutOfRoom, grown, rehashed } from '@viab/compile';

const PAGE_SHIFT = 14;
const PAGE_MASK = (1 << PAGE_SHIFT) - 1;
const MOST_STATES = 0x7ffffff0;
/** A slot that outgrows its bits gets at least this many more. */
const WIDENING = 3;

/**
 * Packs state vectors into few bits. A slot holds the distance from its first value, with the sign as lowest bit.
 * When a value does not fit, further bits are added at the end of the row: rows packed earlier have zeros there, so
 * they stay right as they are.
 */
export class Packing {
  /** Words to a row. */
  stride = 1;
  private readonly origins: Int32Array;
  private readonly widths: Int32Array;
  private readonly isSigned: Uint8Array;
  /** The bit fields, four numbers each: word, shift, mask, and the slot's next field (0 for none). */
  private fields: Int32Array;
  private fieldsEnd = 0;
  private bitsUsed = 0;

  /** `ranges` has, for each slot, the number of its values where they are known to count up from 0. */
  constructor(first: Int32Array, ranges: readonly (number | undefined)[]) {
    this.isSigned = Uint8Array.from(ranges, (range) => Number(range === undefined));
    this.origins = first.map((word, slot) => (this.isSigned[slot] ? word : 0));
    this.widths = Int32Array.from(ranges, (range) =>
      range === undefined ? WIDENING : Math.max(1, 32 - Math.clz32(range - 1)),
    );
    this.fields = new Int32Array(4 * ranges.length * (2 + Math.ceil(32 / WIDENING)));
    for (const width of this.widths) this.addField(width);
  }

  /** A row that is long enough, however the slots widen. */
  blankRow(): Int32Array {
    return new Int32Array(2 * this.widths.length + 1);
  }

  set(row: Int32Array, slot: number, word: number): void {
    const distance = (word - this.origins[slot]) | 0;
    let bits = this.isSigned[slot] ? (distance << 1) ^ (distance >> 31) : distance;
    if (32 - Math.clz32(bits) > this.widths[slot]) this.widen(slot, 32 - Math.clz32(bits));
    const { fields } = this;
    let field = slot << 2;
    do {
      const at = fields[field];
      const shift = fields[field + 1];
      const mask = fields[field + 2];
      row[at] = (row[at] & ~(mask << shift)) | ((bits & mask) << shift);
      bits >>>= 32 - Math.clz32(mask);
      field = fields[field + 3];
    } while (field !== 0);
  }

  unpack(row: Int32Array, vector: Int32Array): void {
    const { fields, origins, isSigned } = this;
    for (let slot = 0; slot < origins.length; slot++) {
      let bits = 0;
      let filled = 0;
      let field = slot << 2;
      do {
        const mask = fields[field + 2];
        bits |= ((row[fields[field]] >>> fields[field + 1]) & mask) << filled;
        filled += 32 - Math.clz32(mask);
        field = fields[field + 3];
      } while (field !== 0);
      vector[slot] = isSigned[slot] ? origins[slot] + ((bits >>> 1) ^ -(bits & 1)) : bits;
    }
  }

  private widen(slot: number, needed: number): void {
    const extra = Math.min(
      Math.max(needed - this.widths[slot], WIDENING, this.widths[slot] >> 1),
      32 - this.widths[slot],
    );
    let last = slot << 2;
    while (this.fields[last + 3] !== 0) last = this.fields[last + 3];
    this.fields[last + 3] = this.addField(extra);
    this.widths[slot] += extra;
  }

  private addField(width: number): number {
    if ((this.bitsUsed & 31) + width > 32) this.bitsUsed = (this.bitsUsed | 31) + 1;
    const field = this.fieldsEnd;
    this.fields.set([this.bitsUsed >> 5, this.bitsUsed & 31, 2 ** width - 1, 0], field);
    this.fieldsEnd += 4;
    this.bitsUsed += width;
    this.stride = (this.bitsUsed + 31) >> 5;
    return field;
  }
}

/** Packed rows by number, off the collected heap. A page keeps the stride that it was last written with. */
export class Rows {
  size = 0;
  private readonly pages: Int32Array[] = [];

  add(row: Int32Array, stride: number): number {
    if (this.size === MOST_STATES) throw new OutOfRoom('there are more than 2^31 states');
    const index = this.size >> PAGE_SHIFT;
    if (index === this.pages.length || this.pages[index].length >> PAGE_SHIFT < stride)
      this.repage(index, stride);
    const page = this.pages[index];
    const at = (this.size & PAGE_MASK) * stride;
    for (let i = 0; i < stride; i++) page[at + i] = row[i];
    return this.size++;
  }

  read(id: number, row: Int32Array, stride: number): void {
    const page = this.pages[id >> PAGE_SHIFT];
    const own = page.length >> PAGE_SHIFT;
    const at = (id & PAGE_MASK) * own;
    for (let i = 0; i < stride; i++) row[i] = i < own ? page[at + i] : 0;
  }

  holds(id: number, row: Int32Array, stride: number): boolean {
    const page = this.pages[id >> PAGE_SHIFT];
    const own = page.length >> PAGE_SHIFT;
    const at = (id & PAGE_MASK) * own;
    for (let i = 0; i < stride; i++) if (row[i] !== (i < own ? page[at + i] : 0)) return false;
    return true;
  }

  private repage(index: number, stride: number): void {
    const old = this.pages[index];
    const page = grown(new Int32Array(0), stride << PAGE_SHIFT);
    const own = old ? old.length >> PAGE_SHIFT : 0;
    for (let row = 0; row < (this.size & PAGE_MASK); row++)
      for (let i = 0; i < own; i++) page[row * stride + i] = old[row * own + i];
    this.pages[index] = page;
  }
}

/** Rows of which no two are equal. Whole rows are compared, so a collision of hashes loses no state. */
export class RowSet {
  readonly rows = new Rows();
  /** Open addressing over `hash, id + 1`. */
  private table: Int32Array = new Int32Array(1 << 12);

  /** The row's number; a new row gets the next. */
  add(row: Int32Array, stride: number): number {
    const hash = hashOf(row, stride);
    const { table, rows } = this;
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (let entry = table[slot + 1]; entry !== 0; entry = table[slot + 1]) {
      if (table[slot] === hash && rows.holds(entry - 1, row, stride)) return entry - 1;
      slot = (slot + 2) & mask;
    }
    const id = rows.add(row, stride);
    table[slot] = hash;
    table[slot + 1] = id + 1;
    if (rows.size * 3 > table.length) this.table = rehashed(table);
    return id;
  }
}

/** Zero words at the end leave it unchanged, so it survives a longer stride. */
function hashOf(row: Int32Array, stride: number): number {
  let hash = 0;
  for (let i = stride - 1; i >= 0; i--) {
    hash = Math.imul(hash ^ row[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

/** A list of 32-bit integers that grows. */
export class IntList {
  data: Int32Array = new Int32Array(1 << 10);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.data = grown(this.data, Math.ceil(this.length * 1.5));
    this.data[this.length++] = value;
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
