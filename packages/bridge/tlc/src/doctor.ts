import { execa } from 'execa';
import { ToolFailure, findJar, findJava, findProgram } from './locate.js';
import { runTlc, type TlcOptions } from './run.js';

export interface ToolStatus {
  readonly name: string;
  readonly purpose: string;
  readonly path?: string;
  /** Present exactly when the tool ran. */
  readonly version?: string;
  readonly problem?: string;
  readonly help?: string;
}

const TIME_LIMIT_SECONDS = 30;

async function firstLine(program: string, flag: string): Promise<string> {
  const { all, failed, shortMessage } = await execa(program, [flag], {
    all: true,
    stdin: 'ignore',
    reject: false,
    timeout: TIME_LIMIT_SECONDS * 1000,
  });
  const line = all?.split('\n').find((text) => text.trim() && !text.includes('Picked up'));
  if (failed || !line) throw new ToolFailure('X003', `it does not run: ${line ?? shortMessage}`);
  return line;
}

/** TLC has no flag for its version, but states it before it complains of a missing module. */
async function tlcVersion(options: TlcOptions): Promise<string> {
  const { log } = await runTlc([], [], { ...options, timeLimitSeconds: TIME_LIMIT_SECONDS });
  const said = [...log.messages.map(({ text }) => text), ...log.looseLines];
  const version = /TLC2? Version (.*)/.exec(said.join('\n'))?.[1];
  if (!version) throw new ToolFailure('X003', `it does not run: ${said.at(-1) ?? 'it printed nothing'}`);
  return version;
}

function findOnPath(name: string): string {
  const path = findProgram(name);
  if (!path)
    throw new ToolFailure('X001', `there is no \`${name}\` on the PATH`, `on Debian, apt install ${name}`);
  return path;
}

async function probe(
  name: string,
  purpose: string,
  find: () => string,
  versionOf: (path: string) => Promise<string>,
): Promise<ToolStatus> {
  let path: string | undefined;
  try {
    path = find();
    return { name, purpose, path, version: await versionOf(path) };
  } catch (cause) {
    if (!(cause instanceof ToolFailure)) throw cause;
    return { name, purpose, path, problem: cause.message, help: cause.diagnostics[0].help };
  }
}

/** Runs each external tool that viab can use. */
export function surveyTools(options: Pick<TlcOptions, 'jar' | 'guard'>): Promise<ToolStatus[]> {
  return Promise.all([
    probe('java', 'runs TLC', findJava, (java) => firstLine(java, '-version')),
    probe(
      'tlc',
      'check --engine tlc',
      () => findJar(options.jar),
      () => tlcVersion(options),
    ),
    probe(
      'spin',
      'makes trails to replay',
      () => findOnPath('spin'),
      (spin) => firstLine(spin, '-V'),
    ),
    probe(
      'cadical',
      'a faster SAT solver',
      () => findOnPath('cadical'),
      (cadical) => firstLine(cadical, '--version'),
    ),
  ]);
}
