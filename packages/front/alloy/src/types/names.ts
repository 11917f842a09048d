// All that a name may stand for, and what it becomes when it is joined with an argument.
import { refuse, type Span } from '@viab/ir';
import type { Formula } from '../parse/ast.js';
import type { Field, Heading, Routine, Term } from '../resolve/entities.js';
import { lookUp, nameable, sigsNamed } from '../resolve/modules.js';
import type { Checker, Place } from './checker.js';
import { settled, type Option, type Reading } from './readings.js';
import { descends, isEmpty, ofCommonArity, overlaps, showType, typeOfSig } from './relational.js';
import { operatorTerm, refuseMultiplicity, retyped } from './rules.js';

const CONSTANTS = new Set(['iden', 'fun/min', 'fun/max', 'fun/next']);

const fits = ({ type }: Reading, { type: wanted }: Heading['parameters'][number]): boolean =>
  !!type &&
  ofCommonArity(type, wanted).length > 0 &&
  (isEmpty(type) || isEmpty(wanted) || overlaps(type, wanted));

export function callOption(
  checker: Checker,
  routine: Routine,
  args: readonly Reading[],
  weight: number,
  span: Span,
): Option {
  const { parameters, result } = checker.headingOf(routine);
  const name = routine.module.prefix + routine.text.name.text;
  if (args.length < parameters.length || !args.every((arg, i) => fits(arg, parameters[i]))) {
    const listed = (all: readonly Pick<Reading, 'type'>[]): string =>
      `[${all.map(({ type }) => showType(type)).join(', ')}]`;
    const fail = (): never =>
      refuse('A022', `${name} takes ${listed(parameters)}, but is given ${listed(args)}`, span);
    return { routine, args, weight, fail };
  }
  const typeWith = (actual: readonly Pick<Term, 'type'>[]): Term['type'] =>
    result && retyped(result, new Map(parameters.map((parameter, i) => [parameter, actual[i].type!])));
  return {
    type: typeWith(args),
    weight: args.reduce((sum, arg) => sum + arg.weight, weight),
    origin: `${result ? 'fun' : 'pred'} ${name}`,
    resolve() {
      const terms = args.map((arg, i) => refuseMultiplicity(arg.resolve(parameters[i].type)));
      return { kind: 'call', routine, args: terms, type: typeWith(terms), span };
    },
  };
}

function fieldOptions(field: Field, { sig, isInField }: Place, isWhole: boolean, span: Span): Option[] {
  const whole: Term = { kind: 'field', field, type: field.type, span };
  const origin = `field ${field.owner.name} <: ${field.name}`;
  if (!sig) return [settled(whole, 0, origin)];
  if (!descends(sig, field.owner)) return isInField ? [] : [settled(whole, 1, origin)];
  const self: Term = { kind: 'variable', variable: sig.self!, type: sig.self!.type, span };
  return [settled(isWhole ? whole : operatorTerm('.', [self, whole], span), 0, origin)];
}

export function nameOptions(
  checker: Checker,
  { name, isWhole, span }: Extract<Formula, { kind: 'name' }>,
  place: Place,
): readonly Option[] {
  const { module, sig } = place;
  const local = isWhole ? undefined : place.locals?.get(name);
  if (local) return local(span);
  if (CONSTANTS.has(name)) return [settled(operatorTerm(name, [], span))];
  const self = sig && settled({ kind: 'variable', variable: sig.self!, type: sig.self!.type, span });
  if (self && name === 'this') return [self];

  const macros = lookUp(module, name, (home, last, seesPrivate) =>
    home.file.macros
      .filter((macro) => macro.name.text === last && (seesPrivate || !macro.isPrivate))
      .map((macro) => ({ macro, home })),
  );
  if (macros.length > 1) refuse('A011', `\`${name}\` names more than one macro`, span);
  if (macros.length === 1) return checker.expand(macros[0].macro, macros[0].home, [], place, span);

  const routines = lookUp(module, name, (home, last, seesPrivate) =>
    home.routines.filter(({ text }) => text.name.text === last && (seesPrivate || !text.isPrivate)),
  );
  const fields = nameable(module)
    .flatMap((home) => [...home.sigs.values()].flatMap((owner) => owner.fields))
    .filter(
      ({ owner, text, name: own }) =>
        own === name && (owner.module === module || !(text.isPrivate || owner.qualifiers.has('private'))),
    );
  const options = [
    ...sigsNamed(module, name).map((one) =>
      settled({ kind: 'sig', sig: one, type: typeOfSig(one), span }, 0, `sig ${one.name}`),
    ),
    ...routines
      .filter((routine) => !place.isInField && routine.heading !== 'pending')
      .flatMap((routine) => {
        const [first] = checker.headingOf(routine).parameters;
        const onSelf =
          self && first && overlaps(first.type, self.type!)
            ? [callOption(checker, routine, [self], 1, span)]
            : [];
        return [callOption(checker, routine, [], 0, span), ...onSelf];
      }),
    ...fields.flatMap((field) => fieldOptions(field, place, isWhole, span)),
  ];
  if (options.length > 0) return options;
  if (name.includes('$'))
    refuse('A030', 'of the meta signatures, only `S$` and `S$f` of the main module are supported', span);
  const isHidden = place.isInField && routines.length + fields.length > 0;
  const help = isHidden
    ? 'the bound of a field may use only signatures, and earlier fields of its own'
    : undefined;
  return refuse('A010', `\`${name}\` is not declared${isHidden ? ' here' : ''}`, span, help);
}
