import { Refusal, error, refuse, warning, type Diagnostic } from '@viab/ir';
import type { Name } from '../parse/ast.js';
import type { Assignment, ConfigValue } from '../parse/config.js';
import type { Program } from './modules.js';
import { applyEntry, passOn, signatureOf, type Entry, type Scope, type ValueEntry } from './scope.js';
import { primitive, subterms, type Operator, type Term } from './terms.js';
import { STATE, callsItself, traitsOfOperator } from './traits.js';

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
  const original = { ...operator };
  operator.isFunction = false;
  if ('value' in assignment) {
    const value = valueTerm(assignment.value);
    operator.body = assignment.at ? atPoint(operator, assignment.at, value, assignment.name) : value;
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
  if (entry.kind === 'operator' && original.body) redirect(entry.operator, operator, original);
}

/** `F(1) = 2` gives an operator its value on some arguments. */
function atPoint(
  { parameters, body }: Operator,
  at: readonly ConfigValue[],
  value: Term,
  { text, span }: Name,
): Term {
  if (at.length !== parameters.length) refuse('T021', `\`${text}\` takes another number of arguments`, span);
  const tests = passOn(parameters).map((parameter, i) => primitive('=', [parameter, valueTerm(at[i])], span));
  return primitive(
    'if',
    [primitive('and', tests, span), value, body ?? primitive('undefined', [], span)],
    span,
  );
}

/** A replacement that mentions the definition it replaces means the original. */
function redirect(user: Operator, replaced: Operator, original: Operator, seen = new Set<Operator>()): void {
  const visit = (term: Term): void => {
    if (term.kind === 'call' && term.operator === replaced) Object.assign(term, { operator: original });
    else if (term.kind === 'call' && term.operator.frame) redirect(term.operator, replaced, original, seen);
    subterms(term).forEach(visit);
  };
  if (!seen.has(user) && seen.add(user) && user.body) visit(user.body);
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
  if (unassigned.length === 0) {
    // Replacing a constant operator by a definition that uses it is the old way to write recursion.
    for (const operator of program.constants) {
      if (operator.parameters.length === 0 && traitsOfOperator(operator) & STATE) {
        refuse('T021', `the constant \`${operator.name}\` cannot depend on variables`, operator.body!.span);
      }
      if (operator.parameters.length > 0 && callsItself(operator))
        Object.assign(operator, { isRecursive: true, isAlias: false });
    }
    return warnings;
  }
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
