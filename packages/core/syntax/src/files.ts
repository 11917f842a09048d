import { readFileSync, statSync } from 'node:fs';
import { refuse, type Source, type Span } from '@viab/ir';

const MAX_FILE_BYTES = 64 * 1024 * 1024;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
};

/** Honours a byte-order mark; text that is not valid UTF-8 is taken as Windows-1252. */
export function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}

/** The one way in which viab reads a user's file. `from` is the place that asked for it. */
export function readSource(path: string, from?: Span): Source {
  const unreadable = (reason: string, help?: string): never =>
    refuse('V001', `cannot read ${path}: ${reason}`, from, help);
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (cause) {
      const { code = '', message } = cause as NodeJS.ErrnoException;
      return unreadable(REASONS[code] ?? message);
    }
  };
  const stats = attempt(() => statSync(path));
  if (stats.isDirectory()) unreadable('it is a folder');
  if (stats.size > MAX_FILE_BYTES) unreadable(`it is larger than ${MAX_FILE_BYTES >> 20} MB`);
  const text = decode(attempt(() => readFileSync(path)));
  if (text.includes('\0'))
    unreadable('it is not text', 'if it is UTF-16, save it as UTF-8 or with a byte-order mark');
  return { path, text };
}

/** The first of the paths that is a file. */
export function findFile(candidates: readonly string[]): string | undefined {
  return candidates.find((path) => {
    try {
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}
