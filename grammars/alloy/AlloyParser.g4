// An expression is a flat list of operands and operators; parse/formulas.ts gives it its shape.
parser grammar AlloyParser;
options { tokenVocab = AlloyLexer; }

file: header? paragraph* EOF;
header: MODULE NAME (LBRACKET parameter (COMMA parameter)* RBRACKET)?;
parameter: EXACTLY? NAME;

paragraph: qualifier* (opening | signature | enumeration | routine | macro) | claim | command;
qualifier: PRIVATE | ABSTRACT | VAR | ONE | LONE | SOME;
opening: OPEN NAME (LBRACKET names? RBRACKET)? (AS NAME)?;
signature: SIG names parents? LBRACE declarations RBRACE block?;
parents: EXTENDS NAME | (IN | EQUALS) NAME (PLUS NAME)*;
enumeration: ENUM NAME LBRACE names RBRACE;
routine
  : (PRED | FUN) NAME (DOT NAME)? (LBRACKET declarations RBRACKET | LPAREN declarations RPAREN)? (COLON expression)? block;
macro: LET NAME (LBRACKET names? RBRACKET | LPAREN names? RPAREN)? (EQUALS expression | block);
claim: (FACT | ASSERT) (NAME | STRING)? block;

command: (LABEL COLON)? (RUN | CHECK) (block | first=NAME (block | second=NAME)?) scopes? (EXPECT NUMBER)?;
scopes: FOR (bound (COMMA bound)* | NUMBER (BUT bound (COMMA bound)*)?);
bound: EXACTLY? NUMBER (DOT DOT NUMBER?)? subject=(NAME | INT | SEQ | STEPS);

names: NAME (COMMA NAME)*;
declarations: COMMA* (declaration (COMMA+ declaration?)*)?;
declaration: (VAR | PRIVATE)* before=DISJ? names (COLON | EQUALS) after=DISJ? expression;

block: LBRACE expression* RBRACE;
expression: operand (infix operand)*;
infix: OPERATOR | CONNECTIVE | IMPLIES | ELSE | TEMPORAL_INFIX | COMPARISON | IN | EQUALS | ARROW | PLUS | MINUS | DOT;
operand
  : prefix=(PREFIX | NOT | TEMPORAL_PREFIX | NO | SOME | LONE | ONE | SET | SEQ | INT | SUM) operand
  | (QUANTIFIER declaration (COMMA declaration)* | LET binding (COMMA binding)*) (BAR operand | block)
  | primary suffix*;
binding: NAME EQUALS expression;
suffix: PRIME | LBRACKET (expression (COMMA expression)*)? RBRACKET;
primary
  : AT? NAME
  | MINUS? NUMBER
  | STRING
  | LPAREN expression RPAREN
  | COMPREHENSION declaration (COMMA declaration)* (BAR expression | block)? RBRACE
  | block;
