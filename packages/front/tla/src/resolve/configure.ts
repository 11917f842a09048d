import { Refusal, error, refuse, warning, type Diagnostic } from '@viab/ir';
import type { Name } from '../parse/ast.js';
import type { Assignment, ConfigValue } from '../parse/config.js';
import type { Program } from './modules.js';
import { applyEntry, passOn, signatureOf, type Entry, type Scope, type ValueEntry } from './scope.js';
import { primitive, type Operator, type Term } from './terms.js';

function find(scope: Scope, name: string): Entry | undefined {
  const [first, ...rest] = name.split(/(?<=\w)!(?=.)/);
  return rest.reduce(
    (entry, part) => (entry?.kind === 'instance' && !entry.frame ? entry.members.get(part) : undefined),
    scope.find(first),
  );
}

function definitionNamed(program: Program, { text, span }: Name): ValueEntry {
  const entry = find(program.scope, text);
  return entry && entry.kind !== 'instance'
    ? entry
    : refuse('T021', `${program.name.text} does not define \`${text}\``, span);
}

/** The formula that a name in the configuration stands for. */
export function formulaNamed(program: Program, name: Name): Term {
  const entry = definitionNamed(program, name);
  if (signatureOf(entry).length > 0)
    refuse('T021', `\`${name.text}\` takes arguments, so it cannot stand here`, name.span);
  return applyEntry(entry, [], entry.kind === 'operator' ? entry.operator.span : name.span);
}

function valueTerm(value: ConfigValue): Term {
  return value.kind === 'set' ? primitive('set', value.items.map(valueTerm), value.span) : value;
}

function assign(program: Program, operator: Operator, assignment: Assignment): void {
  operator.isFunction = false;
  if ('value' in assignment) {
    operator.body = valueTerm(assignment.value);
    operator.isAlias = operator.body.kind === 'modelValue';
    return;
  }
  const { name, replacement } = assignment;
  const entry = definitionNamed(program, replacement);
  if (entry.kind === 'operator' && entry.operator === operator) return;
  if (signatureOf(entry).length !== operator.parameters.length) {
    refuse(
      'T021',
      `\`${name.text}\` and \`${replacement.text}\` take different numbers of arguments`,
      replacement.span,
    );
  }
  operator.body = applyEntry(entry, passOn(operator.parameters), replacement.span);
  operator.isAlias = true;
}

/** Gives the constants their values and replaces definitions. Of two assignments to a name, the later counts. */
export function applyAssignments(program: Program, assignments: readonly Assignment[]): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  for (const assignment of assignments) {
    const { name, module } = assignment;
    const scopes = module ? program.copies.get(module.text) : [program.scope];
    const entries = (scopes ?? [program.scope]).flatMap((scope) => find(scope, name.text) ?? []);
    // `a = a` only declares a model value.
    if (entries.length === 0 && 'value' in assignment) {
      if (assignment.value.kind !== 'modelValue') {
        warnings.push(
          warning('T021', `${(module ?? program.name).text} has no constant \`${name.text}\``, name.span),
        );
      }
    } else if (entries.length === 0) {
      refuse('T021', `${(module ?? program.name).text} does not define \`${name.text}\``, name.span);
    }
    for (const entry of entries) {
      if (entry.kind !== 'operator')
        refuse('T021', `\`${name.text}\` is neither a constant nor a definition`, name.span);
      assign(program, entry.operator, assignment);
    }
  }
  const unassigned = program.constants.filter(({ body }) => !body);
  if (unassigned.length === 0) return warnings;
  throw new Refusal(
    unassigned.map(({ name, span, parameters }) => {
      const help =
        parameters.length > 0
          ? `add \`CONSTANT ${name} <- SomeOperator\` to the configuration`
          : `add \`CONSTANT ${name} = …\` to the configuration, or pass -D ${name}=…`;
      return error('T022', `the constant \`${name}\` has no value`, span, help);
    }),
  );
}
