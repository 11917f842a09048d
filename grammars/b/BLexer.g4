// Classical B in ASCII and Unicode. Built-in names such as `card` are plain names here, and operators with
// no part in the grammar share one token, so that the parser's decisions stay small.
lexer grammar BLexer;

// The words of a temporal formula are names to this lexer; parse/temporal.ts gives them these types.
tokens { TEMPORAL_PREFIX, TEMPORAL_INFIX, TEMPORAL_ATOM, ON_ACTIONS, ON_FORMULA }

MACHINE: 'MACHINE' | 'MODEL' | 'SYSTEM';
REFINEMENT: 'REFINEMENT' | 'IMPLEMENTATION';
REFINES: 'REFINES';
REFERENCES: 'SEES' | 'USES' | 'INCLUDES' | 'EXTENDS' | 'IMPORTS';
NAMES
  : ('ABSTRACT_' | 'CONCRETE_' | 'VISIBLE_' | 'HIDDEN_')? ('CONSTANTS' | 'VARIABLES')
  | 'PROMOTES'
  ;
PROPERTIES: 'CONSTRAINTS' | 'PROPERTIES';
SETS: 'SETS';
FREETYPES: 'FREETYPES';
VALUES: 'VALUES';
DEFINITIONS: 'DEFINITIONS';
INVARIANT: 'INVARIANT';
ASSERTIONS: 'ASSERTIONS';
INITIALISATION: 'INITIALISATION' | 'INITIALIZATION';
OPERATIONS: 'OPERATIONS' | 'EVENTS' | 'LOCAL_OPERATIONS';

BEGIN: 'BEGIN';
END: 'END';
CHECKED: 'PRE' | 'ASSERT' | 'WITNESS';
IF: 'IF';
THEN: 'THEN';
ELSIF: 'ELSIF';
ELSE: 'ELSE';
SELECT: 'SELECT';
WHEN: 'WHEN';
CASE: 'CASE';
OF: 'OF';
EITHER: 'EITHER';
OR: 'OR';
CHOICE: 'CHOICE';
ANY: 'ANY';
WHERE: 'WHERE';
LET: 'LET';
BE: 'BE';
IN: 'IN';
VAR: 'VAR';
WHILE: 'WHILE';
DO: 'DO';
VARIANT: 'VARIANT';
NOTHING: 'skip';

RECORD: 'rec' | 'struct';
QUANTIFIER: [!#∀∃];
BINDER: [%λ∑∏⋃⋂] | 'SIGMA' | 'PI' | 'UNION' | 'INTER';

ASSIGN: ':=' | '≔';
BECOMES_MEMBER: '::' | ':∈';
OUTPUT: '<' DASH DASH | [←⟵];
DEFINED_AS: '==' | [≜≙];
EQUAL: '=';
COLON: [:∈];
MINUS: DASH;
SEMICOLON: ';';
PARALLEL: '||' | [∥‖];
BAR: [|∣];
COMMA: ',';
DOT: [.·⋅•];
QUOTE: '\'';
INVERSE: [~∼] | '⁻¹';
LEFT_PARENTHESIS: '(';
RIGHT_PARENTHESIS: ')';
LEFT_BRACKET: '[';
RIGHT_BRACKET: ']';
LEFT_BRACE: '{';
RIGHT_BRACE: '}';
EMPTY_SEQUENCE: '<' ' '* '>';
EMPTY_SET: '∅';

INFIX
  : '&' | 'or' | '=>' | '<=>' | '/=' | '/:' | '/'? '<'? '<:' | [<>] '='?
  | [+*/^\\] | '**' | 'mod' | '..' | '\\/' | '/\\' | '|' DASH '>'
  | '<'? '<' DASH '>' '>'? | ([+>] | DASH) DASH '>' '>'? | '>+>' '>'?
  | '<'? '<|' | '|>' '>'? | '<+' | '><' | DASH '>' | '<' DASH | '/|\\' | '\\|/'
  | [∧∨⇒⟹⇔⟺≠∉⊆⊈⊂⊊⊄⊇⊉⊃⊅∋∌≤≥∗×⨯÷˄‥∪∩∖↦↔→⇸↣⤔↠⤀⤖◁⩤◀▷⩥▶⋖⊗∘⌒⇾⇽↑↓\uE100-\uE103]
  ;

REAL: DIGITS '.' DIGITS ([eE] [+\-]? DIGITS)?;
INTEGER: DIGITS | '0x' [0-9a-fA-F]+;
STRING
  : '"' (~["\\\n] | '\\' ~'\n')* '"'
  | '\'\'\'' ('\\' . | ~'\\')*? '\'\'\''
  | '```' ('\\' . | ~'\\')*? '```'
  ;
NAME: WORD ('.' WORD)* ('$' [01])? | [_¬⊤⊥□◇⋄] | '@' [a-z] [a-z0-9]*;

PRAGMA: '/*@' COMMENT_REST;
COMMENT: '/*' COMMENT_REST -> skip;
LINE_COMMENT: ('//' | '#!') ~'\n'* -> skip;
SPACE: [ \t\n\f\u000B\u001A\u0085\u00A0\u2000-\u200B\u2028\u2029\u202F\u3000\uFEFF]+ -> skip;

// These match only where the complete forms above do not.
OPEN_COMMENT: '/*';
OPEN_STRING: '"';

fragment DASH: [\-−];
fragment DIGITS: [0-9]+;
fragment COMMENT_REST: (~'*' | '*'+ ~[*/])* '*'+ '/';
fragment WORD: LETTER (LETTER | [λ0-9_\u0300-\u036F])* [₀-₉]* [′‘’]* | '`' (~[`\\\n] | '\\' ~'\n')+ '`';
fragment LETTER
  : [a-zA-Zªµº\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02C1\u0370-\u03BA\u03BC-\u1FFF\u2102-\u214F\u2C00-\u2DFF]
  | [\u3040-\uD7FF\uF900-\uFDFF\u{10000}-\u{1D7FF}\u{20000}-\u{323AF}]
  ;
