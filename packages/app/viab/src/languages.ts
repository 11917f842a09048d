import { extname } from 'node:path';
import { refuse, type ReadOptions, type Reader } from '@viab/ir';

export interface Language {
  readonly name: string;
  readonly title: string;
  readonly extensions: readonly string[];
  /** Absent for a language that is recognised but not read. */
  readonly load?: () => Promise<{ read: Reader }>;
  /** The options that mean something in this language; any other is refused. */
  readonly options?: readonly (keyof ReadOptions)[];
}

export const LANGUAGES: readonly Language[] = [
  {
    name: 'b',
    title: 'B',
    extensions: ['.mch', '.ref', '.imp', '.sys'],
    load: () => import('@viab/front-b'),
    options: ['searchPath', 'maxInt', 'minInt', 'setSize', 'defines', 'ltl', 'ctl'],
  },
  {
    name: 'tla',
    title: 'TLA+',
    extensions: ['.tla'],
    load: () => import('@viab/front-tla'),
    options: ['searchPath', 'config', 'defines'],
  },
  {
    name: 'promela',
    title: 'Promela',
    extensions: ['.pml', '.prom', '.pm'],
    load: () => import('@viab/front-promela'),
    options: ['searchPath', 'defines', 'ltl'],
  },
  { name: 'eventb', title: 'Event-B', extensions: ['.bum', '.buc', '.eventb'] },
  {
    name: 'z',
    title: 'Z',
    extensions: ['.tex', '.zed'],
    load: () => import('@viab/front-z'),
    options: ['searchPath', 'maxInt', 'minInt', 'setSize', 'init'],
  },
  { name: 'circus', title: 'Circus', extensions: ['.circus'] },
  { name: 'cspm', title: 'CSP-M', extensions: ['.csp', '.cspm'] },
  {
    name: 'alloy',
    title: 'Alloy',
    extensions: ['.als'],
    load: () => import('@viab/front-alloy'),
    options: ['searchPath'],
  },
];

export const READ = LANGUAGES.filter((language) => language.load);

/** The language named by `from`, or else by the file's extension. */
export function languageOf(path: string, from?: string): Required<Language> {
  const extension = extname(path).toLowerCase();
  const language = LANGUAGES.find((row) => (from ? row.name === from : row.extensions.includes(extension)));
  if (!language) {
    const problem = from ? `there is no language \`${from}\`` : `cannot tell the language of ${path}`;
    refuse('V011', problem, undefined, `name it with --from ${READ.map((row) => row.name).join('|')}`);
  }
  const { load, options = [] } = language;
  if (!load) {
    const help = `it reads ${READ.map((row) => row.title).join(', ')}`;
    refuse('V012', `this version of viab does not read ${language.title}`, undefined, help);
  }
  return { ...language, load, options };
}
