interface Precedence {
  readonly low: number;
  readonly high: number;
  readonly leftAssociative: boolean;
}

/** Each word is one operator: its spellings, joined by `·`, with the canonical one first. */
const INFIX: readonly (readonly [low: number, high: number, associative: string, other: string])[] = [
  [1, 1, '', '=>·⇒·⟹'],
  [2, 2, '', String.raw`<=>·\equiv·≡·⇔·⟺ ~>·↝·⇝ -+->·⇸`],
  [3, 3, String.raw`/\·\land·∧ \/·\lor·∨`, ''],
  [
    5,
    5,
    '',
    String.raw`= #·/=·≠ < > <=·=<·\leq·≤ >=·\geq·≥ \in·∈ \notin·∉ \subseteq·⊆ \subset·⊂ \supseteq·⊇`,
  ],
  [5, 5, '', String.raw`\supset·⊃ |-·⊢ |=·⊨ -|·⊣ =|·⫤ :=·≔ ::=·⩴ \prec·≺ \preceq·⪯ \succ·≻ \succeq·⪰ \sim·∼`],
  [5, 5, '', String.raw`\simeq·≃ \ll·≪ \gg·≫ \asymp·≍ \approx·≈ \cong·≅ \doteq·≐ \propto·∝ \sqsubset·⊏`],
  [5, 5, '', String.raw`\sqsubseteq·⊑ \sqsupset·⊐ \sqsupseteq·⊒`],
  [5, 14, String.raw`\cdot·⋅`, ''],
  [6, 6, '@@', ''],
  [7, 7, '', ':> <:'],
  [8, 8, String.raw`\cup·\union·∪ \cap·\intersect·∩`, '\\'],
  [9, 9, '', '..·‥ ...·…'],
  [9, 13, String.raw`$ $$ ? ??·⁇ ## \uplus·⊎ \sqcap·⊓ \sqcup·⊔`, '!!·‼'],
  [9, 14, '', String.raw`\wr·≀`],
  [10, 10, String.raw`+ ++ (+)·\oplus·⊕`, ''],
  [10, 11, '| ||·‖ %%', '%'],
  [10, 13, String.raw`\X·\times·×`, ''],
  [11, 11, String.raw`- -- (-)·\ominus·⊖`, ''],
  [13, 13, String.raw`* ** & && (.)·\odot·⊙ (\X)·\otimes·⊗ \star·⋆ \o·\circ·∘ \bigcirc·◯ \bullet·●`, ''],
  [13, 13, '', String.raw`/ // (/)·\oslash·⊘ \div·÷`],
  [14, 14, '', '^ ^^'],
];

const PREFIX: readonly (readonly [low: number, high: number, operators: string])[] = [
  [4, 4, String.raw`~·\lnot·\neg·¬`],
  [4, 15, '[]·□ <>·◇ ENABLED UNCHANGED'],
  [10, 13, 'SUBSET UNION DOMAIN'],
  [12, 12, '-.'],
];

const precedences = new Map<string, Precedence>();
const spellings = new Map([
  ['⁺', '^+'],
  ['ℕ', 'Nat'],
  ['ℤ', 'Int'],
  ['ℝ', 'Real'],
]);

function enter(operators: string, precedence: Precedence): void {
  for (const word of operators.split(' ').filter(Boolean)) {
    const [name, ...others] = word.split('·');
    precedences.set(name, precedence);
    for (const other of others) spellings.set(other, name);
  }
}

for (const [low, high, associative, other] of INFIX) {
  enter(associative, { low, high, leftAssociative: true });
  enter(other, { low, high, leftAssociative: false });
}
for (const [low, high, operators] of PREFIX) enter(operators, { low, high, leftAssociative: false });

/** The one spelling under which an operator is known. */
export const canonical = (spelling: string): string => spellings.get(spelling) ?? spelling;

export const precedenceOf = (name: string): Precedence => precedences.get(name)!;
