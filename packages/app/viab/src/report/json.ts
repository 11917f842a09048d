import { locate, type Diagnostic, type Location, type Span } from '@viab/ir';
import type * as api from '../api.js';
import type { Report } from './report.js';

const placeOf = (span?: Span): Location | undefined => (span?.source.path ? locate(span) : undefined);

export function plainDiagnostic({
  severity,
  code,
  message,
  span,
  help,
  related,
}: Diagnostic): api.Diagnostic {
  return {
    severity,
    code,
    message,
    ...placeOf(span),
    ...(help && { help }),
    ...(related && { related: related.map((other) => ({ message: other.message, ...placeOf(other.span) })) }),
  };
}

type Plain<R> = Omit<R, 'diagnostics'> & Pick<api.Report, 'diagnostics'>;

export const plainReport = <R extends Report>({ diagnostics, ...rest }: R): Plain<R> => ({
  ...rest,
  diagnostics: diagnostics.map(plainDiagnostic),
});

export const reportAsJson = (report: Report): string => `${JSON.stringify(plainReport(report), null, 2)}\n`;
