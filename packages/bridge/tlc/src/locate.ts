import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { Refusal, error } from '@viab/ir';

/** A program that viab needs is absent or does not work, which says nothing about the model. */
export class ToolFailure extends Refusal {
  constructor(code: string, message: string, help?: string) {
    super([error(code, message, undefined, help)]);
    this.name = 'ToolFailure';
  }
}

const JAR = 'tla2tools.jar';
const GET_JAVA = 'install Java 11 or later (on Debian, apt install default-jre-headless), or set JAVA_HOME';
const GET_TLC = `download ${JAR} from https://github.com/tlaplus/tlaplus/releases, then set TLA2TOOLS_JAR or give --tlc-jar`;

function isFile(path: string, mode = constants.R_OK): boolean {
  try {
    accessSync(path, mode);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const foldersOf = (variable?: string): string[] => (variable ?? '').split(delimiter).filter(Boolean);

export function findProgram(name: string, folders = foldersOf(process.env.PATH)): string | undefined {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return folders.map((folder) => resolve(folder, file)).find((path) => isFile(path, constants.X_OK));
}

export function findJava(): string {
  const { JAVA_HOME } = process.env;
  const java = (JAVA_HOME && findProgram('java', [join(JAVA_HOME, 'bin')])) || findProgram('java');
  if (!java) throw new ToolFailure('X001', 'TLC needs Java, and there is no `java` on the PATH', GET_JAVA);
  return java;
}

/** The TLA+ extension of VS Code carries the tools; the newest version comes first. */
function editorFolders(): string[] {
  const extensions = join(homedir(), '.vscode', 'extensions');
  try {
    const names = readdirSync(extensions).filter((name) =>
      /^(tlaplus\.vscode-ide|alygin\.vscode-tlaplus)/.test(name),
    );
    return names
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((name) => join(extensions, name, 'tools'));
  } catch {
    return [];
  }
}

/** Never the current folder: a model's folder may hold anything, and a jar is a program. */
function usualPlaces(): string[] {
  const folders = [
    ...['.tlaplus', '.local/lib', '.local/share/java', 'toolbox'].map((folder) => join(homedir(), folder)),
    ...['/usr/local/lib', '/usr/local/share/java', '/usr/share/java', '/opt/tlaplus', '/opt/TLA+Toolbox'],
    '/Applications/TLA+ Toolbox.app/Contents/Eclipse',
    ...editorFolders(),
  ];
  const onClassPath = foldersOf(process.env.CLASSPATH).filter((entry) => entry.endsWith(JAR));
  return [...onClassPath, ...folders.map((folder) => join(folder, JAR))];
}

/** A jar that the user names must be there; no other is tried in its place. */
export function findJar(given?: string): string {
  const named = given ?? (process.env.TLA2TOOLS_JAR || undefined);
  const jar = (named ? [named] : usualPlaces()).find((path) => isFile(path));
  if (jar) return resolve(jar);
  const origin = given ? '--tlc-jar' : 'TLA2TOOLS_JAR';
  const problem = named ? `${origin} names ${named}, which is not a readable file` : 'TLC is not installed';
  throw new ToolFailure('X002', problem, GET_TLC);
}
