// Predicates, expressions and schema expressions share one syntax, which the type checker tells apart. A formula is
// a flat list of operands and operators; parse/formulas.ts applies the precedences.
parser grammar ZParser;

options { tokenVocab = ZLexer; }

schemaBox : LGROUP NAME formals? RGROUP box;
box : formals? declarations? (WHERE predicates?)? EOF;
formals : LSQUARE NAME (COMMA NAME)* RSQUARE;

unboxed : (paragraph (separator paragraph)*)? EOF;
paragraph
  : conjecture
  | formula ((DEFS | DEFINES) formula | branches (AMPERSAND NAME branches)* | conjecture)?
  ;
conjecture : VDASH formula;
branches : FREE branch (BAR branch)*;
branch : (NAME | LPAREN NAME RPAREN) (LDATA formula RDATA)?;

schemaText : declarations? (BAR predicates)?;
declarations : declaration (separator declaration)*;
// Also the members of a set display and the contents of square brackets, which begin in the same way.
declaration : formulas ((COLON | DEFINES) formula)?;
predicates : formula (separator formula)*;
separator : SEMICOLON | NEWLINE;

formulas : formula (COMMA formula)*;
formula : operand (infix operand)*;
operand : prefix* primary (primary | suffix)* hiding*;

infix : INFIX | INFIX_OPEN inner;
prefix : PREFIX | PREFIX_OPEN inner | BINDER schemaText SPOT;
suffix : POSTFIX | POSTFIX_OPEN inner | STROKE | DOT (NAME | NUMBER);
hiding : HIDE LPAREN NAME (COMMA NAME)* RPAREN;
inner : slot (MIDDLE slot)* CLOSE;
slot : formulas?;

primary
  : NAME
  | NUMBER
  | THETA primary
  | NOFIX_OPEN inner
  | LPAREN (MU schemaText (SPOT formula)? | predicates (COMMA formulas)?) RPAREN
  | LSET schemaText (SPOT formula)? RSET
  | LSQUARE schemaText RSQUARE
  | LBLOT (NAME DEFINES formula (COMMA NAME DEFINES formula)*)? RBLOT
  ;
