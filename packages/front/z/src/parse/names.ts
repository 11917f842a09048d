// A name is its word followed by its strokes. The stroke `_1` is kept as `₁`, since `x\_1` is another name.
const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';

export const strokeOf = (markup: string): string =>
  markup.replace(/_\{?(\d)\}?/, (_, digit) => SUBSCRIPTS[Number(digit)]);

export function splitStrokes(name: string): { word: string; strokes: string } {
  const word = name.replace(/['?!₀-₉]+$/, '');
  return { word, strokes: name.slice(word.length) };
}

/** As a reader of the typeset document would write it. */
export const showName = (name: string): string =>
  name.replace(/[₀-₉]/g, (digit) => `_${SUBSCRIPTS.indexOf(digit)}`);

export const quoted = (name: string): string => `\`${showName(name)}\``;

export const isInput = (name: string): boolean => name.endsWith('?');
export const isOutput = (name: string): boolean => name.endsWith('!');
export const isPrimed = (name: string): boolean => name.endsWith("'");
export const primed = (name: string): string => `${name}'`;
