// The tokens of TLA+ modules and of TLC's configuration files. A module file starts in the mode PROSE.
lexer grammar TlaLexer;

// parse/layout.ts makes these from the columns of bullets and the context of operators.
tokens { LIST, ITEM, END_LIST, NEXT_ARM, FAIR, OPEN_ACTION }

HEADER: '----' '-'* [ \t]* 'MODULE' -> pushMode(DEFAULT_MODE);
FOOTER: '====' '='* { if (this.modeStack.length > 0) this.popMode(); };
RULE: '----' '-'*;

SPACE: [ \t\n\f\u00a0]+ -> skip;
LINE_COMMENT: '\\*' ~'\n'* -> skip;
OPEN_COMMENT: '(*' -> pushMode(COMMENT), channel(HIDDEN);

ASSUME: 'ASSUME' | 'ASSUMPTION' | 'AXIOM';
CASE: 'CASE';
CHOOSE: 'CHOOSE';
CONSTANT: 'CONSTANT' 'S'?;
ELSE: 'ELSE';
EXCEPT: 'EXCEPT';
EXTENDS: 'EXTENDS';
IF: 'IF';
IN: 'IN';
INSTANCE: 'INSTANCE';
LAMBDA: 'LAMBDA';
LET: 'LET';
LOCAL: 'LOCAL';
OTHER: 'OTHER';
RECURSIVE: 'RECURSIVE';
THEN: 'THEN';
THEOREM: 'THEOREM' | 'LEMMA' | 'PROPOSITION' | 'COROLLARY';
VARIABLE: 'VARIABLE' 'S'?;
WITH: 'WITH';
PROOF: 'PROOF' | 'BY' | 'OBVIOUS' | 'OMITTED' | 'USE' | 'HIDE' | 'QED';
STEP: '<' ([0-9]+ | [*+]) '>' [a-zA-Z0-9_]* '.'*;

QUANTIFIER: '\\A' | '\\E' | '\\AA' | '\\EE' | '\\forall' | '\\exists' | [∀∃] | '∀∀' | '∃∃';
JUNCTION: '/\\' | '\\/' | '\\land' | '\\lor' | [∧∨];
MEMBER: '\\in' | '∈';
EQUAL: '=';
MINUS: '-';
BOX: '[]' | '□';
PREFIX: '~' | '\\lnot' | '\\neg' | '<>' | '-.' | [¬◇] | 'ENABLED' | 'UNCHANGED' | 'SUBSET' | 'UNION' | 'DOMAIN';
POSTFIX: '\'' | '^' [+*#] | '⁺';
INFIX
  : [+*/^%#&|$?<>\\] | '++' | '--' | '**' | '//' | '^^' | '%%' | '##' | '&&' | '||' | '$$' | '??' | '!!' | '@@'
  | '..' | '...' | '/=' | '<=' | '=<' | '>=' | '=>' | '<=>' | '~>' | '-+->' | '|-' | '|=' | '-|' | '=|'
  | '<:' | ':>' | ':=' | '::=' | '(' ([+\-./] | '\\X') ')'
  | '\\' (
      'X' | 'approx' | 'asymp' | 'bigcirc' | 'bullet' | 'cap' | 'cdot' | 'circ' | 'cong' | 'cup' | 'div' | 'doteq'
    | 'equiv' | 'geq' | 'gg' | 'intersect' | 'leq' | 'll' | 'notin' | 'o' ('dot' | 'minus' | 'plus' | 'slash' | 'times')?
    | ('prec' | 'succ' | 'sim' | 'sq'? 'su' [bp] 'set') 'eq'? | 'propto' | 'sqc' [au] 'p' | 'star' | 'times' | 'union'
    | 'uplus' | 'wr'
    )
  | [≡⇔≠≤≥×∩∪∘⊕⊖⊙⊘⊗≈≔≍◯⩴●⋅≅÷≐‥…‼≫⇒⫤↝≪⊣∉⇸≺⪯∝⁇⊨⊢∼≃⊓⊔⊏⊑⊐⊒⋆⊂⊆≻⪰⊃⊇⊎‖≀⟹⟺⇝]
  ;

DEFINE: '==' | '≜';
GETS: '<-' | [←⟵];
ARROW: '->' | [→⟶];
MAPS_TO: '|->' | [↦⟼];
LABEL: '::' | '∷';
OPEN_PAREN: '(';
CLOSE_PAREN: ')';
OPEN_BRACKET: '[';
CLOSE_BRACKET: ']';
CLOSE_BRACKET_SUB: ']_';
OPEN_BRACE: '{';
CLOSE_BRACE: '}';
OPEN_TUPLE: '<<' | [⟨〈];
CLOSE_TUPLE: '>>' | [⟩〉];
CLOSE_TUPLE_SUB: ('>>' | [⟩〉]) '_';
COMMA: ',';
COLON: ':';
DOT: '.';
BANG: '!';
AT: '@';
HOLE: '_';

NUMBER: [0-9]+ ('.' [0-9]+)? | '\\' ([bB] [01]+ | [oO] [0-7]+ | [hH] [0-9a-fA-F]+);
STRING: '"' (~["\\\n] | '\\' ~'\n')* '"';
NAME: [0-9_]* [a-zA-Z] [a-zA-Z0-9_]* | [ℕℤℝ];

mode COMMENT;
INNER_COMMENT: '(*' -> pushMode(COMMENT), skip;
CLOSE_COMMENT: '*)' -> popMode, skip;
COMMENT_TEXT: (~[(*]+ | .) -> skip;

mode PROSE;
FIRST_HEADER: '----' '-'* [ \t]* 'MODULE' -> type(HEADER), pushMode(DEFAULT_MODE);
PROSE_TEXT: (~'-'+ | '-'+) -> skip;
