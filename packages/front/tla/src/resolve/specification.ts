import { refuse, warning, type Diagnostic } from '@viab/ir';
import type { Name } from '../parse/ast.js';
import type { Config, Section } from '../parse/config.js';
import { formulaNamed } from './configure.js';
import type { Program } from './modules.js';
import { Env, sitesOf, unfoldAll, type Site } from './sites.js';
import { isPrimitive, type Term } from './terms.js';
import { ACTION, TEMPORAL, traitsOf } from './traits.js';

export interface Named {
  readonly name: string;
  readonly term: Term;
}

interface Behaviour {
  readonly init: readonly Site[];
  readonly next: Site;
  /** Fairness, and whatever else is assumed of whole behaviours. */
  readonly liveness: readonly Site[];
}

/** What the configuration asks to be checked. */
export interface Specification {
  readonly program: Program;
  /** Absent if there are only assumptions to check. */
  readonly behaviour?: Behaviour;

  readonly warnings: readonly Diagnostic[];
  named(section: Section): Named[];
}

/** With no configuration, the customary names. */
export function defaultSections({ scope, variables, name: module }: Program, config: Config): Diagnostic[] {
  if (variables.length === 0) return [];
  const has = (text: string): boolean => scope.find(text)?.kind === 'operator';
  const guesses: [Section, string][] = has('Spec')
    ? [['SPECIFICATION', 'Spec']]
    : [
        ['INIT', 'Init'],
        ['NEXT', 'Next'],
      ];
  const help = `write ${module.text}.cfg with a SPECIFICATION, or name a configuration with --config`;
  if (!guesses.every(([, text]) => has(text)))
    refuse('T024', 'there is no configuration, and no Spec, or Init and Next', module.span, help);
  for (const [section, text] of guesses) config.sections.set(section, [{ text, span: module.span }]);
  const message = `there is no configuration: checking ${guesses.map(([, text]) => text).join(' and ')}, with no invariant or property`;
  return [warning('T024', message, module.span, help)];
}

export function specify(program: Program, config: Config): Specification {
  const names = (section: Section): Name[] => config.sections.get(section) ?? [];
  const named = (section: Section): Named[] =>
    behaviour ? names(section).map((name) => ({ name: name.text, term: formulaNamed(program, name) })) : [];
  const site = (name: Name): Site => ({ term: formulaNamed(program, name), env: Env.EMPTY });
  const [[spec], [init], [next], [possible]] = (['SPECIFICATION', 'INIT', 'NEXT', '_POSSIBLE'] as const).map(
    names,
  );
  if (possible)
    refuse('T031', '_POSSIBLE is not supported', possible.span, 'check its negation as an INVARIANT');
  if (spec && (init ?? next))
    refuse('T024', 'give either SPECIFICATION, or INIT and NEXT', (init ?? next).span);
  if (!init !== !next) refuse('T024', 'INIT and NEXT go together', (init ?? next).span);
  const behaviour = spec
    ? decompose(site(spec), program)
    : init && { init: [site(init)], next: site(next), liveness: [] };
  const [idle] = (['INVARIANT', 'PROPERTY'] as const).flatMap(names);
  if (!behaviour && idle)
    refuse(
      'T024',
      `there are no states to check \`${idle.text}\` on`,
      idle.span,
      'add SPECIFICATION, or INIT and NEXT',
    );
  const warnings = names('POSTCONDITION').map(({ text, span }) =>
    warning('T026', `the POSTCONDITION ${text} is not checked: it speaks of TLC's own run`, span),
  );
  if (!behaviour && program.variables.length > 0) {
    warnings.push(
      warning(
        'T024',
        'only the assumptions are checked',
        program.name.span,
        'add a SPECIFICATION to the configuration',
      ),
    );
  }
  return { program, behaviour, warnings, named };
}

function decompose(spec: Site, { variables }: Program): Behaviour {
  const init: Site[] = [];
  const next: Site[] = [];
  const liveness: Site[] = [];
  const visit = (site: Site): void => {
    const traits = traitsOf(site);
    if (!(traits & (TEMPORAL | ACTION))) return void init.push(site);
    const { term, env } = unfoldAll(site);
    if (isPrimitive(term, 'and') || (isPrimitive(term, 'or') && term.args.length === 1))
      return sitesOf(term.args, env).forEach(visit);
    if (!(traits & TEMPORAL))
      refuse(
        'T024',
        'a specification cannot have a bare action',
        site.term.span,
        'write it as `[][Next]_vars`',
      );
    const always = isPrimitive(term, '[]') ? unfoldAll({ term: term.args[0], env }) : undefined;
    if (always && isPrimitive(always.term, 'stepOrStutter'))
      next.push({ term: always.term.args[0], env: always.env });
    else liveness.push(site);
  };
  visit(spec);
  const help = 'write it as `Init /\\ [][Next]_vars`, with any fairness after that';
  if (init.length === 0 && variables.length > 0)
    refuse('T024', 'the specification has no initial predicate', spec.term.span, help);
  if (next.length === 0) refuse('T024', 'the specification has no next-state action', spec.term.span, help);
  if (next.length > 1)
    refuse('T024', 'the specification has a second next-state action', next[1].term.span, help);
  return { init, next: next[0], liveness };
}
