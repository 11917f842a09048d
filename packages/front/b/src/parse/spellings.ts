import { OPERATORS } from '@viab/ir';
import type { Binding } from '@viab/syntax';

/** Each ASCII spelling, then the other ways to write it. */
const ALTERNATIVES = String.raw`
  & ∧, or ∨, => ⇒ ⟹, <=> ⇔ ⟺, not ¬, btrue ⊤, bfalse ⊥, ! ∀, # ∃, % λ, SIGMA ∑, PI ∏, UNION ⋃, INTER ⋂,
  /= ≠, : ∈, /: ∉, <: ⊆, /<: ⊈, <<: ⊂ ⊊, /<<: ⊄, <= ≤, >= ≥,  * ∗, × ⨯, / ÷, ** ˄, .. ‥,
  \/ ∪, /\ ∩, \ ∖, |-> ↦, <-> ↔, --> →, +-> ⇸, >-> ↣, >+> ⤔, -->> ↠, +->> ⤀, >->> ⤖,
  <| ◁, <<| ⩤ ◀, |> ▷, |>> ⩥ ▶, <+ ⋖ ${'\uE103'}, >< ⊗, || ∥ ‖, ^ ⌒, -> ⇾, <- ⇽, /|\ ↑, \|/ ↓,
  <<-> ${'\uE100'}, <->> ${'\uE101'}, <<->> ${'\uE102'},
  INTEGER ℤ, NATURAL ℕ, NATURAL1 ℕ1 ℕ₁, POW ℙ, POW1 ℙ1 ℙ₁, BOOL 𝔹, REAL ℝ, prj1 @prj1, prj2 @prj2`;

const ASCII = new Map(
  ALTERNATIVES.split(',').flatMap((row) => {
    const [ascii, ...others] = row.trim().split(' ');
    return others.map((other) => [other, ascii]);
  }),
);

export const inAscii = (spelling: string): string => ASCII.get(spelling) ?? spelling.replaceAll('−', '-');

/** Operators that are another with its operands exchanged. */
export const MIRRORED: ReadonlyMap<string, string> = new Map([
  ['⊇', '<:'],
  ['⊉', '/<:'],
  ['⊃', '<<:'],
  ['⊅', '/<<:'],
  ['∋', ':'],
  ['∌', '/:'],
  ['∘', ';'],
]);

const COMPARISON = 100;

const BINDINGS = new Map<string, Binding>([
  ...Object.values(OPERATORS)
    .filter(({ fixity }) => fixity === 'left' || fixity === 'right')
    .map(({ spelling, precedence, fixity, parameters, result }): [string, Binding] => {
      // ProB lets `a = b <=> c = d` go without parentheses.
      const compares = result.kind === 'boolean' && parameters[0].kind !== 'boolean';
      return [
        spelling,
        { precedence: compares ? COMPARISON : precedence, rightAssociative: fixity === 'right' },
      ];
    }),
  ['\\', OPERATORS.difference],
  ['×', OPERATORS.product],
  ['∘', OPERATORS.override],
]);

export const bindingOf = (operator: string): Binding => BINDINGS.get(operator) ?? { precedence: COMPARISON };

const ESCAPES = new Map(
  Object.entries({ n: '\n', r: '\r', t: '\t', '"': '"', "'": "'", '`': '`', '\\': '\\' }),
);

/** What a backslash and this character stand for; in `\/`, for one, the backslash is no escape. */
export const escaped = (character: string): string | undefined => ESCAPES.get(character);

export const unescape = (text: string): string =>
  text.replace(/\\(.)/gs, (whole, character: string) => escaped(character) ?? whole);
