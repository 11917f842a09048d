// The words of Z in LaTeX markup. Comments are already blanked out. What a word does in a formula depends on the
// operators declared so far, so parse/tokens.ts gives it one of the types in `tokens` before the parser sees it.
lexer grammar ZLexer;

tokens {
  NAME, BINDER, MU,
  PREFIX, INFIX, POSTFIX,
  PREFIX_OPEN, INFIX_OPEN, POSTFIX_OPEN, NOFIX_OPEN, MIDDLE, CLOSE
}

LAYOUT : ([ \t\n\f~"\u00a0] | '{}' | '\\' [,:;! \t\n] | '\\t' ([0-9]+ | '{' [0-9]+ '}')) -> skip;
NEWLINE : '\\\\';

WHERE : '\\where';
THETA : '\\theta';
HIDE : '\\hide';
VDASH : '\\vdash';
DEFS : '\\defs';
LDATA : '\\ldata';
RDATA : '\\rdata';
LBLOT : '\\lblot';
RBLOT : '\\rblot';
LSET : '\\{';
RSET : '\\}';
AMPERSAND : '&';
ARGUMENT : '\\_';
FREE : '::=';
DEFINES : '==';
DOT : '.';
SPOT : '@';
BAR : '|';
COLON : ':';
SEMICOLON : ';';
COMMA : ',';
LPAREN : '(';
RPAREN : ')';
LSQUARE : '[';
RSQUARE : ']';
LGROUP : '{';
RGROUP : '}';

STROKE : ['?!] | '_' [0-9] | '_{' [0-9] '}';
NUMBER : [0-9]+;
WORD : [A-Za-z] ([A-Za-z0-9] | '\\_' | SUBSCRIPT)* | '\\' [A-Za-z]+ SUBSCRIPT* | '\\' [#&] | '/' | '^';
SYMBOL : [+\-*.=<>]+;
STRAY : '\\'? .;

fragment SUBSCRIPT : '_' [A-Za-z] | '_{' [A-Za-z] [A-Za-z0-9]* '}' | '_{' [0-9] [A-Za-z0-9]+ '}';
