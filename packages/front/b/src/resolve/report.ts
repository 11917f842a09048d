import { Refusal, error, warning, type Diagnostic, type Span } from '@viab/ir';
import type { Name } from '../parse/ast.js';

const MAX_ERRORS = 20;

/** Gathers diagnostics, so that one run reports several. A place that is read twice is reported once. */
export class Report {
  private readonly diagnostics = new Map<string, Diagnostic>();
  private errors = 0;
  private tolerated?: Diagnostic[];

  get warnings(): Diagnostic[] {
    return this.sorted().filter(({ severity }) => severity !== 'error');
  }

  add(found: Diagnostic): void {
    const diagnostic: Diagnostic =
      this.tolerated && found.severity === 'error' ? { ...found, severity: 'warning' } : found;
    if (diagnostic !== found) this.tolerated!.push(found);
    const { span, message, severity } = diagnostic;
    const key = `${span?.source.path}:${span?.start}:${message}`;
    if (this.diagnostics.has(key) || (severity === 'error' && ++this.errors > MAX_ERRORS)) return;
    this.diagnostics.set(key, diagnostic);
  }

  error(code: string, message: string, span?: Span, help?: string): void {
    this.add(error(code, message, span, help));
  }

  warn(code: string, message: string, span?: Span, help?: string): void {
    this.add(warning(code, message, span, help));
  }

  duplicate(name: Name, earlier: Name): void {
    this.add({
      ...error('B011', `\`${name.text}\` is declared twice`, name.span),
      related: [{ message: 'the other declaration', span: earlier.span }],
    });
  }

  /** Runs the action, and records what it refuses. */
  attempt<T>(action: () => T, related?: () => Diagnostic['related']): T | undefined {
    try {
      return action();
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      for (const diagnostic of cause.diagnostics) this.add({ related: related?.(), ...diagnostic });
      return undefined;
    }
  }

  /** Runs the action with its errors as warnings; if it has any, there is no result. */
  tolerate<T>(action: () => T): T | undefined {
    const faults: Diagnostic[] = (this.tolerated = []);
    const result = this.attempt(action);
    this.tolerated = undefined;
    return faults.length === 0 ? result : undefined;
  }

  stopOnErrors(): void {
    if (this.errors > 0) throw new Refusal(this.sorted().filter(({ severity }) => severity === 'error'));
  }

  /** File by file, in the order of the text. */
  private sorted(): Diagnostic[] {
    const all = [...this.diagnostics.values()];
    const files = all.map(({ span }) => span?.source.path);
    const fileOf = ({ span }: Diagnostic): number => files.indexOf(span?.source.path);
    return all.sort((a, b) => fileOf(a) - fileOf(b) || (a.span?.start ?? 0) - (b.span?.start ?? 0));
  }
}
