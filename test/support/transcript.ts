// The format of the files in test/command; its README describes it.

export interface Invocation {
  readonly line: string;
  readonly words: string[];
  readonly expected: string;
  /** Where the expected output stands in the file. */
  readonly start: number;
}

export type Item = { readonly file: string; readonly text: string } | Invocation;

const BLOCK = /^(`{3,})([^\n`]*)\n([^]*?)^\1$/gm;
const COMMAND = /^% (.*)\n((?:(?!% ).*\n)*)/gm;

const wordsOf = (line: string) =>
  Array.from(line.matchAll(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g), ([word]) =>
    word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'),
  );

export function parseTranscript(markdown: string): Item[] {
  return [...markdown.matchAll(BLOCK)].flatMap((block): Item[] => {
    const [, fence, info, body] = block;
    const file = /\bfile=(\S+)/.exec(info)?.[1];
    if (file) return [{ file, text: body }];
    if (!body.startsWith('% '))
      throw new Error(`a block is neither a file nor a command: ${body.slice(0, 60)}`);
    const bodyStart = block.index + fence.length + info.length + 1;
    return Array.from(body.matchAll(COMMAND), ({ 1: line, 2: expected, index }) => ({
      line,
      words: wordsOf(line),
      expected,
      start: bodyStart + index + line.length + 3,
    }));
  });
}

/** A line of `...` stands for any lines, and `...` within a line for any part of that line. */
export function matches(expected: string, actual: string): boolean {
  const escape = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pattern = expected
    .split(/(?<=\n)/)
    .map((line) =>
      line === '...\n' ? '(?:(?!\\[exit \\d+\\]\n$).*\n)*' : line.split('...').map(escape).join('.*'),
    );
  return new RegExp(`^${pattern.join('')}$`).test(actual);
}
