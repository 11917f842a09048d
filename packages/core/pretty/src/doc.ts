/** Text with places where it may be broken into lines. An array is its parts one after another. */
export type Doc =
  | string
  | readonly Doc[]
  | { readonly kind: 'line'; readonly flat: string }
  | { readonly kind: 'newline' }
  | { readonly kind: 'group'; readonly doc: Doc }
  | { readonly kind: 'indent'; readonly by: number; readonly doc: Doc }
  | { readonly kind: 'align'; readonly doc: Doc }
  | { readonly kind: 'ifBroken'; readonly broken: Doc; readonly flat: Doc };

/** A space, or a line break if the group around it does not fit on one line. */
export const line: Doc = { kind: 'line', flat: ' ' };
/** Nothing, or a line break if the group around it does not fit on one line. */
export const softLine: Doc = { kind: 'line', flat: '' };
/** Always a line break, so no group around it fits on one line. */
export const newline: Doc = { kind: 'newline' };

/** Takes all of its own line breaks, or none. */
export const group = (...doc: Doc[]): Doc => ({ kind: 'group', doc });
export const indent = (...doc: Doc[]): Doc => ({ kind: 'indent', by: 2, doc });
/** Later lines start in the column where this starts. */
export const align = (...doc: Doc[]): Doc => ({ kind: 'align', doc });
/** Depends on whether the nearest group around it takes its line breaks. */
export const ifBroken = (broken: Doc, flat: Doc = ''): Doc => ({ kind: 'ifBroken', broken, flat });

export function join(separator: Doc, docs: readonly Doc[]): Doc {
  return docs.map((doc, i) => (i === 0 ? doc : [separator, doc]));
}

/** As many on each line as fit, like the words of a paragraph. */
export function fill(separator: Doc, docs: readonly Doc[]): Doc {
  return docs.map((doc, i) => {
    const item = i === docs.length - 1 ? doc : [doc, separator];
    return i === 0 ? item : group(line, item);
  });
}

/** A list between brackets; later lines start under its first item. */
export function bracketed(open: Doc, items: readonly Doc[], close: string): Doc {
  return [open, align(fill(',', items)), close];
}

/** `head(a, b)`. Arguments that do not fit move below the head, so that nested calls do not drift right. */
export function applied(head: Doc, args: readonly Doc[]): Doc {
  return group(head, '(', indent(softLine, fill(',', args)), ')');
}
