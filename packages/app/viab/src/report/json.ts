import { locate, type Diagnostic, type Span } from '@viab/ir';
import type { Report } from './report.js';

const placeOf = (span?: Span): object | undefined => (span?.source.path ? locate(span) : undefined);

function plain({ severity, code, message, span, help, related }: Diagnostic): object {
  return {
    severity,
    code,
    message,
    ...placeOf(span),
    help,
    related: related?.map((other) => ({ message: other.message, ...placeOf(other.span) })),
  };
}

export function reportAsJson(report: Report): string {
  return `${JSON.stringify({ ...report, diagnostics: report.diagnostics.map(plain) }, null, 2)}\n`;
}
