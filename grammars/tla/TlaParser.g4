// Every decision needs one token of lookahead, so nothing is predicted at run time. To that end a formula is a flat
// list of operands and operators, in which IF, LET, CASE and the quantifiers are prefixes; parse/precedence.ts
// builds its tree. Proofs have been taken out, and the bullets of aligned lists marked.
parser grammar TlaParser;

options { tokenVocab = TlaLexer; }

file: module+ EOF;

module: HEADER NAME RULE (EXTENDS names)? unit* FOOTER;

names: NAME (COMMA NAME)*;

unit
  : RULE
  | module
  | VARIABLE names
  | CONSTANT signatures
  | RECURSIVE signatures
  | (ASSUME | THEOREM) formula (DEFINE formula)?
  | LOCAL? (definition | instance)
  ;

signatures: signature (COMMA signature)*;

signature
  : NAME (OPEN_PAREN HOLE (COMMA HOLE)* CLOSE_PAREN)?
  | HOLE (infix HOLE | POSTFIX)
  | PREFIX HOLE
  ;

definition: head DEFINE (formula | instance);

head
  : NAME (OPEN_PAREN signatures CLOSE_PAREN | OPEN_BRACKET formulas CLOSE_BRACKET | infix NAME | POSTFIX)?
  | PREFIX NAME
  ;

instance: INSTANCE NAME (WITH replacement (COMMA replacement)*)?;

replacement: NAME GETS formula;

infix: INFIX | JUNCTION | MEMBER | EQUAL | MINUS;

formulas: formula (COMMA formula)*;

formula: operand (link operand)*;

link: infix | LABEL | NEXT_ARM (formula | OTHER) ARROW;

operand: prefix* primary suffix*;

prefix
  : (PREFIX | MINUS | BOX)
  | IF formula THEN formula ELSE
  | CASE formula ARROW
  | LET (definition | RECURSIVE signatures)+ IN
  | (QUANTIFIER | CHOOSE) formulas COLON
  | LAMBDA names COLON
  ;

suffix: POSTFIX | selector;

selector: DOT NAME | OPEN_BRACKET formulas CLOSE_BRACKET;

primary
  : (NUMBER | STRING | AT)
  | reference
  | bracketed
  | LIST formula (ITEM formula)* END_LIST
  | FAIR (reference | bracketed OPEN_ACTION formula CLOSE_PAREN)
  ;

reference: NAME argumentList? (BANG part)*;

// All but a name select a subexpression.
part: NAME argumentList? | argumentList | NUMBER | AT;

argumentList: OPEN_PAREN formulas CLOSE_PAREN;

bracketed
  : OPEN_PAREN formula CLOSE_PAREN
  | OPEN_BRACE (formulas (COLON formulas)?)? CLOSE_BRACE
  | OPEN_TUPLE formulas? (CLOSE_TUPLE | CLOSE_TUPLE_SUB subscript)
  | OPEN_BRACKET formulas bracketEnd
  ;

bracketEnd
  : MAPS_TO formula (COMMA NAME MAPS_TO formula)* CLOSE_BRACKET
  | COLON formula (COMMA NAME COLON formula)* CLOSE_BRACKET
  | ARROW formula CLOSE_BRACKET
  | EXCEPT update (COMMA update)* CLOSE_BRACKET
  | CLOSE_BRACKET_SUB subscript
  ;

update: BANG selector+ EQUAL formula;

subscript: reference | bracketed | NUMBER;

// The built-in modules are parsed one definition at a time, when it is first needed.
loneDefinition: definition EOF;
