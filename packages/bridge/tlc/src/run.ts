import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Progress } from '@viab/explore';
import type { Translation } from '@viab/ir';
import { execa } from 'execa';
import { ToolFailure, findJar, findJava } from './locate.js';
import { Log } from './messages.js';

export interface TlcOptions {
  readonly jar?: string;
  /** As Java's `-Xmx` takes it, such as `4g`. */
  readonly heap?: string;
  /** One unless given, since only then is a counterexample sure to be a shortest one. */
  readonly workers?: number;
  readonly maxStates?: number;
  readonly timeLimitSeconds?: number;
  /** A file that TLC is asked to write, to be read before its folder goes. */
  readonly keep?: string;
  /** Wraps the time in which there is a process and a folder to clean up; its signal ends the run as `incomplete`. */
  readonly guard?: <T>(action: (signal: AbortSignal) => Promise<T>) => Promise<T>;
  readonly onProgress?: (progress: Progress) => void;
}

type Files = Translation['files'];
type RunOptions = TlcOptions & { readonly signal?: AbortSignal };

export interface Run {
  readonly log: Log;
  readonly exitCode?: number;
  /** Why TLC did not come to its own end. */
  readonly stopped?: string;
  /** The text of the file that `keep` names, if TLC wrote it. */
  readonly kept?: string;
}

const NO_LEFTOVERS = ['-checkpoint', '0', '-metadir', 'states', '-noGenerateSpecTE'];
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** What Java exits with on SIGHUP, SIGINT and SIGTERM. A terminal sends Ctrl-C to TLC as well as to viab. */
const SIGNALLED = [129, 130, 143];

/** Keeps all that Java and TLC write inside the folder. */
function javaArguments(folder: string, jar: string, heap?: string): string[] {
  const { JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS, _JAVA_OPTIONS } = process.env;
  const hasCollector = /-XX:\+Use\w+GC\b/.test(
    [JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS, _JAVA_OPTIONS].join(' '),
  );
  return [
    ...(hasCollector ? [] : ['-XX:+UseParallelGC']),
    ...(heap ? [`-Xmx${heap}`] : []),
    ...['-Xss256m', '-XX:-UsePerfData', `-Djava.io.tmpdir=${folder}`, `-Duser.home=${folder}`],
    // TLC's numbers follow the locale, and its text the default encoding.
    ...['-Duser.language=en', '-Duser.country=US', '-Dfile.encoding=UTF-8', '-Dstdout.encoding=UTF-8'],
    ...['-Dtlc2.TLC.progressInterval=1', '-cp', jar, 'tlc2.TLC'],
  ];
}

/** Runs TLC in a new temporary folder. When this returns or throws, the process has ended and the folder is gone. */
export function runTlc(files: Files, tlcArguments: readonly string[], options: TlcOptions): Promise<Run> {
  const run = (signal?: AbortSignal): Promise<Run> =>
    runInFolder(files, tlcArguments, { ...options, signal });
  return options.guard ? options.guard(run) : run();
}

async function runInFolder(files: Files, tlcArguments: readonly string[], options: RunOptions): Promise<Run> {
  const [java, jar] = [findJava(), findJar(options.jar)];
  let folder: string | undefined;
  try {
    try {
      folder = mkdtempSync(resolve(tmpdir(), 'viab-tlc-'));
      // Without this file TLC tries to report usage statistics.
      for (const { name, text } of [...files, { name: '.tlaplus/esc.txt', text: 'NO_STATISTICS\n' }]) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
    } catch (cause) {
      const message = `cannot write TLC's input in ${tmpdir()}: ${(cause as Error).message}`;
      throw new ToolFailure('X003', message, 'set TMPDIR to a folder with room');
    }
    const flags = ['-tool', '-workers', String(options.workers ?? 1), ...NO_LEFTOVERS];
    const run = await watch(
      java,
      [...javaArguments(folder, jar, options.heap), ...flags, ...tlcArguments],
      folder,
      options,
    );
    const kept = options.keep && join(folder, options.keep);
    return kept && existsSync(kept) ? { ...run, kept: readFileSync(kept, 'utf8') } : run;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function watch(java: string, args: readonly string[], cwd: string, options: RunOptions): Promise<Run> {
  const { maxStates = Infinity, timeLimitSeconds, signal, onProgress } = options;
  const child = execa(java, args, { cwd, stdin: 'ignore', buffer: false, reject: false, cleanup: false });
  let stopped: string | undefined;
  function stop(reason: string): void {
    stopped ??= reason;
    child.kill('SIGKILL');
  }
  const log = new Log((progress) => {
    onProgress?.(progress);
    if (progress.states > maxStates) stop(`it passed the limit of ${maxStates} states`);
  });
  const interrupt = (): void => stop('it was interrupted');
  const expire = (): void => stop(`it reached the time limit of ${timeLimitSeconds} s`);
  const timer = timeLimitSeconds && setTimeout(expire, Math.min(timeLimitSeconds * 1000, LONGEST_TIMER_MS));
  signal?.addEventListener('abort', interrupt);
  process.once('exit', interrupt);
  if (signal?.aborted) interrupt();
  createInterface({ input: child.stdout }).on('line', (line) => log.add(line));
  createInterface({ input: child.stderr }).on('line', (line) => log.looseLines.push(line));
  const { exitCode, signal: killer, originalMessage } = await child;
  clearTimeout(timer);
  signal?.removeEventListener('abort', interrupt);
  process.off('exit', interrupt);
  if (SIGNALLED.includes(exitCode ?? 0) || killer === 'SIGINT') stopped ??= 'it was interrupted';
  if (killer) stopped ??= `it was ended by ${killer}`;
  if (originalMessage) log.looseLines.push(originalMessage);
  return { log, exitCode, stopped };
}
