import type { Doc } from './doc.js';

const WIDTH = 100;

interface Pending {
  readonly doc: Doc;
  readonly margin: number;
  readonly flat: boolean;
}

const isList = (doc: Doc): doc is readonly Doc[] => Array.isArray(doc);

/** Whether `doc` on one line, and what follows it up to the next line break, take at most `room` columns. */
function fits(doc: Doc, following: readonly Pending[], room: number): boolean {
  const measure = (part: Doc, flat: boolean): boolean | undefined => {
    if (typeof part === 'string') return (room -= part.length) < 0 ? false : undefined;
    if (isList(part)) {
      for (const item of part) {
        const answer = measure(item, flat);
        if (answer !== undefined) return answer;
      }
      return undefined;
    }
    switch (part.kind) {
      case 'line':
        return flat ? measure(part.flat, flat) : true;
      case 'newline':
        return !flat;
      case 'ifBroken':
        return measure(flat ? part.flat : part.broken, flat);
      default:
        return measure(part.doc, flat);
    }
  };
  let answer = measure(doc, true);
  for (let i = following.length - 1; answer === undefined && i >= 0; i--) {
    answer = measure(following[i].doc, following[i].flat);
  }
  return answer ?? true;
}

/** Lays the document out, as if each of its lines began in the column `margin`; they are indented that far. */
export function render(document: Doc, margin = 0, width = WIDTH): string {
  const lines: string[] = [];
  let current = ' '.repeat(margin);
  const stack: Pending[] = [{ doc: document, margin, flat: false }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { doc, flat } = top;
    if (typeof doc === 'string') current += doc;
    else if (isList(doc))
      for (let i = doc.length - 1; i >= 0; i--) stack.push({ doc: doc[i], margin: top.margin, flat });
    else if (doc.kind === 'line' && flat) current += doc.flat;
    else if (doc.kind === 'line' || doc.kind === 'newline') {
      lines.push(current.trimEnd());
      current = ' '.repeat(top.margin);
    } else if (doc.kind === 'group') {
      stack.push({ ...top, doc: doc.doc, flat: flat || fits(doc.doc, stack, width - current.length) });
    } else if (doc.kind === 'ifBroken') stack.push({ ...top, doc: flat ? doc.flat : doc.broken });
    else
      stack.push({ doc: doc.doc, flat, margin: doc.kind === 'align' ? current.length : top.margin + doc.by });
  }
  return [...lines, current.trimEnd()].join('\n');
}
