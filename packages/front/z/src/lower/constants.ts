// No search can find an infinite constant. Where its axioms say what it is, it becomes a definition; where nothing
// uses it, it is left out. Either way some axioms go unchecked, and a note says so.
import { Analysis, isWholeType } from '@viab/analysis';
import {
  RELATION_SETS,
  build,
  freeNames,
  isOperator,
  mapChildren,
  pairType,
  sidesOf,
  type Declaration,
  type Diagnostic,
  type Expr,
} from '@viab/ir';
import { quoted } from '../parse/names.js';
import { argumentsOf, bodyOf, casesOf, clausesOf } from './clauses.js';
import { introduce, overOne, type Context, type Shown } from './context.js';
import { allOf, keyOf } from './logic.js';

/** A function on a larger domain is not tabulated. */
const MAX_TABLE = 1e4;

interface Meaning {
  readonly parameters: readonly Declaration[];
  readonly body: Expr;
  /** The axioms that it replaces. */
  readonly axioms: readonly Expr[];
  readonly isExact: boolean;
  /** What a use becomes; nothing if it cannot be replaced. */
  readonly use: (e: Expr, rewrite: (e: Expr) => Expr) => Expr | undefined;
}

/** Changes the context's constants, assumptions and definitions, and returns the machine's formulas to match. */
export function settleConstants(
  cx: Context,
  formulas: readonly Expr[],
): { formulas: Expr[]; notes: Diagnostic[] } {
  const notes: Diagnostic[] = [];
  const note = ({ declaration }: Shown, message: string): number =>
    notes.push({ severity: 'note', code: 'Z041', message, span: declaration.span });
  let current = [...formulas];
  for (const constant of [...cx.constants]) {
    const { declaration } = constant;
    if (declaration.type.kind !== 'set') continue;
    const axioms = new ConstantAxioms(declaration, cx);
    const meaning = axioms.byEquation() ?? axioms.byMembership() ?? axioms.byClauses();
    const rewritten = meaning && replace(declaration, meaning, cx, current);
    if (!rewritten) continue;
    current = rewritten;
    cx.constants.splice(cx.constants.indexOf(constant), 1);
    if (!meaning.isExact)
      note(
        constant,
        `${quoted(constant.name)} is computed from its equations; that they agree with each other and with its declaration is not checked`,
      );
  }
  for (const constant of dropIdle(cx, current))
    note(
      constant,
      `${quoted(constant.name)} is left out with its axioms: it has no bound, and the machine does not use it`,
    );
  return { formulas: current, notes };
}

function replace(
  { name, span }: Declaration,
  meaning: Meaning,
  cx: Context,
  formulas: readonly Expr[],
): Expr[] | undefined {
  let fits = true;
  const rewrite = (e: Expr): Expr => {
    if (!freeNames(e).has(name)) return e;
    const replaced = meaning.use(e, rewrite);
    if (!replaced && e.kind === 'name') fits = false;
    return replaced ?? mapChildren(e, rewrite);
  };
  const assumptions = cx.assumptions.filter((axiom) => !meaning.axioms.includes(axiom)).map(rewrite);
  const own = { name, span, parameters: meaning.parameters, body: meaning.body };
  const definitions = [...cx.definitions, own].map((definition) => ({
    ...definition,
    body: rewrite(definition.body),
  }));
  const rewritten = formulas.map(rewrite);
  if (!fits) return undefined;
  cx.assumptions.splice(0, Infinity, ...assumptions);
  cx.definitions.splice(0, Infinity, ...definitions);
  return rewritten;
}

class ConstantAxioms {
  private readonly analysis: Analysis;
  private readonly own: readonly Expr[];
  /** Those of the form `constant : set`, and their sets. */
  private readonly typings: readonly Expr[];
  private readonly declared: readonly Expr[];

  constructor(
    private readonly constant: Declaration,
    private readonly cx: Context,
  ) {
    this.analysis = new Analysis(cx.draft());
    this.own = cx.assumptions.filter((axiom) => freeNames(axiom).has(constant.name));
    this.typings = this.own.filter((axiom) => isOperator(axiom, 'member') && this.isIt(axiom.args[0]));
    this.declared = this.typings.flatMap((typing) =>
      typing.kind === 'operator' ? [this.analysis.resolve(typing.args[1])] : [],
    );
  }

  private isIt(e: Expr): boolean {
    return e.kind === 'name' && e.name === this.constant.name;
  }

  private equatedTo(matches: (side: Expr) => boolean): { axiom: Expr; value: Expr } | undefined {
    return this.own.flatMap((axiom) => {
      const side = isOperator(axiom, 'equal') ? axiom.args.findIndex(matches) : -1;
      return axiom.kind === 'operator' && side >= 0 ? [{ axiom, value: axiom.args[1 - side] }] : [];
    })[0];
  }

  private whole(body: Expr, axiom: Expr, isExact: boolean): Meaning {
    const { name, type } = this.constant;
    const use = (e: Expr): Expr | undefined =>
      this.isIt(e) ? { kind: 'call', name, args: [], type, span: e.span } : undefined;
    return { parameters: [], body, axioms: [axiom, ...this.typings], isExact, use };
  }

  /** `c = e` */
  byEquation(): Meaning | undefined {
    const found = this.equatedTo((side) => this.isIt(side));
    if (!found) return undefined;
    const isRecursive = this.analysis.reads(found.value).has(this.constant.name);
    if (
      isRecursive
        ? found.value.kind !== 'binder' || found.value.binder !== 'lambda'
        : !this.analysis.isHuge(found.value)
    )
      return undefined;
    return this.whole(found.value, found.axiom, this.declared.every(isWholeType));
  }

  /** `\forall x: A; y: B @ (x, y) \in c \iff P`, where `c: A \rel B`. */
  byMembership(): Meaning | undefined {
    const [declared] = this.declared;
    if (this.declared.length !== 1 || !isOperator(declared, 'subsets', 'relations')) return undefined;
    const base = declared.operator === 'subsets' ? declared.args[0] : build.op('product', declared.args);
    for (const axiom of this.own) {
      const [only, ...others] = casesOf(axiom);
      if (others.length > 0 || !isOperator(only.claim, 'equivalent')) continue;
      const [{ variables, guard }, [left, right]] = [only, only.claim.args];
      if (
        !isOperator(left, 'member') ||
        !this.isIt(left.args[1]) ||
        this.analysis.reads(right).has(this.constant.name)
      )
        continue;
      const typings = this.typingsOf(left.args[0], base);
      const covers =
        typings?.length === variables.length &&
        new Set(typings.map((e) => keyOf(e.kind === 'operator' ? e.args[0] : e))).size === variables.length;
      if (covers && keyOf(allOf(typings)) === keyOf(guard))
        return this.whole(
          build.binder('collect', variables, allOf([guard, right]), left.args[0], axiom.span),
          axiom,
          true,
        );
    }
    return undefined;
  }

  /** That a tuple of variables is in the set, variable by variable. */
  private typingsOf(pattern: Expr, set: Expr): Expr[] | undefined {
    if (pattern.kind === 'name') return [build.member(pattern, set)];
    const product = this.analysis.resolve(set);
    if (!isOperator(pattern, 'pair') || !isOperator(product, 'product')) return undefined;
    const [left, right] = pattern.args.map((part, i) => this.typingsOf(part, product.args[i]));
    return left && right && [...left, ...right];
  }

  /** `\forall x: A @ c~x = e` */
  byClauses(): Meaning | undefined {
    const { name, type, span } = this.constant;
    const sets = this.declared.flatMap((set) => (isOperator(set, 'intersection') ? set.args : [set]));
    const arrow = sets.find((set) => set.kind === 'operator' && RELATION_SETS[set.operator]?.functional);
    const defining = this.own.filter((axiom) => clausesOf(axiom, name).length > 0);
    const clauses = defining.flatMap((axiom) => clausesOf(axiom, name));
    if (arrow?.kind !== 'operator' || clauses.length === 0) return undefined;
    const arity = clauses[0].patterns.length;
    if (clauses.some(({ patterns }) => patterns.length !== arity)) return undefined;

    const stated = this.equatedTo((side) => isOperator(side, 'domain') && this.isIt(side.args[0]));
    const domain = RELATION_SETS[arrow.operator]!.total ? arrow.args[0] : stated?.value;
    const isRecursive = clauses.some(({ value }) => this.analysis.reads(value).has(name));
    const isLarge = this.analysis.size(domain ?? arrow.args[0]) > MAX_TABLE;
    // Where a search can find the function, it also finds each value that the axioms leave open.
    if (!isLarge && !((isRecursive || arity > 1) && this.analysis.size(arrow) === Infinity)) return undefined;

    const taken = new Set(clauses.flatMap(({ variables }) => variables.map((variable) => variable.name)));
    const [parameters, env] = introduce(
      clauses[0].patterns.map((pattern) => ['arg', pattern.type]),
      { ...this.cx.top, taken },
      span,
    );
    const args = parameters.map((parameter) => build.name(parameter));
    const result = clauses[0].value.type;
    const outside = build.apply(build.set(pairType(args[0].type, result), []), args[0], span);
    const body = bodyOf(
      clauses,
      args,
      outside,
      (set) => this.analysis.reads(set).size === 0 && this.analysis.size(set) > 0,
    );
    const call = (given: readonly Expr[], at: Expr): Expr => ({
      kind: 'call',
      name,
      args: given,
      type: result,
      span: at.span,
    });
    const use: Meaning['use'] = (e, rewrite) => {
      const given = argumentsOf(e, name);
      if (given?.length === arity) return call(given.map(rewrite), e);
      if (domain && isOperator(e, 'domain') && this.isIt(e.args[0])) return rewrite(domain);
      if (!domain || arity > 1 || !this.isIt(e)) return undefined;
      return overOne('x', sidesOf(type).left, env, e.span, (x, item) =>
        build.lambda([x], build.member(item, rewrite(domain)), call([item], e), e.span),
      );
    };
    if (domain && freeNames(domain).has(name)) return undefined;
    const axioms = [
      ...defining,
      ...this.typings,
      ...(stated && domain === stated.value ? [stated.axiom] : []),
    ];
    return { parameters, body, axioms, isExact: false, use };
  }
}

/** Removes each group of constants, tied together by axioms, that has no bound and that no formula reads. */
function dropIdle(cx: Context, formulas: readonly Expr[]): Shown[] {
  const analysis = new Analysis(cx.draft());
  const read = new Set(formulas.flatMap((formula) => [...analysis.reads(formula)]));
  const dropped: Shown[] = [];
  for (const { declaration } of [...cx.constants]) {
    if (read.has(declaration.name)) continue;
    const names = new Set([declaration.name]);
    const axioms = new Set<Expr>();
    for (const name of names) {
      for (const axiom of cx.assumptions.filter((each) => analysis.reads(each).has(name))) {
        axioms.add(axiom);
        for (const other of analysis.reads(axiom)) names.add(other);
      }
    }
    const group = cx.constants.filter((each) => names.has(each.declaration.name));
    if ([...names].some((name) => read.has(name))) continue;
    for (const name of names) read.add(name);
    const where = build.and(cx.assumptions.filter((axiom) => axioms.has(axiom)));
    if (
      analysis.plan(
        group.map((each) => each.declaration),
        where,
      ).size < Infinity
    )
      continue;
    dropped.push(...group);
    cx.constants.splice(0, Infinity, ...cx.constants.filter((each) => !group.includes(each)));
    cx.assumptions.splice(0, Infinity, ...cx.assumptions.filter((axiom) => !axioms.has(axiom)));
  }
  return dropped;
}
