// Small models, each about one rule of Promela, with Spin 6.5.2's answer: its count of states, or the error it finds.
export type Answer = number | 'assertion' | 'deadlock';

// prettier-ignore
export const MEANINGS: [rule: string, answer: Answer, text: string][] = [
  ['integers wrap around', 11, `
    bit b = 3; byte y = 255; short s = 32767; int i = 2147483647; unsigned u : 3 = 7;
    init { y++; s++; i++; u = u + 2; assert(b == 1 && y == 0 && s == -32768 && i == -2147483647 - 1 && u == 1)
           y--; i = 65537; i = i * i; assert(y == 255 && i == 131073) }`],
  ['division, remainder and shifts are those of C', 3, `
    int a = -7, b = 2;
    init { assert(a / b == -3 && a % b == -1 && 7 % -b == 1 && a >> 1 == -4 && a << b == -28 && ~a == 6 && (a & 255) == 249) }`],
  ['a bit takes a byte in an array and as the only field of a message', 9, `
    bit a[2]; chan one = [1] of { bit }; chan two = [1] of { bit, bit };
    init { byte x; a[0] = 2; one!2; two!2, 2; one?x; assert(a[0] == 2 && x == 2); two?x, _; assert(x == 0) }`],
  ['mtype names count from the right, in each family', 3, `
    mtype = { a, b }; mtype = { c }; mtype:fruit = { fig, plum };
    init { assert(a == 2 && b == 1 && c == 3 && fig == 2) }`],
  ['a list initialises an array, and its last value fills the rest', 3, `
    byte a[4] = { 1, 2 }; typedef T { byte k[2] = 7; short n = -1 }; T t[2];
    init { assert(a[0] == 1 && a[3] == 2 && t[1].k[1] == 7 && t[0].n == -1) }`],
  ['a late declaration is a step', 8, `init { do :: skip; byte x = 1, y; x++; y++ od }`],
  ['each call of an inline has its own variables and labels', 18, `
    byte n; inline twice(v) { byte k; again: v++; k++; if :: k < 2 -> goto again :: else fi }
    inline total() { return n + 1 }
    init { twice(n); twice(n); n = total(); assert(n == 5) }`],
  ['a long array', 605, `byte a[200]; init { byte i; for (i in a) { a[i] = i }; assert(a[199] == 199) }`],
  ['an index past the end', 'assertion', `byte a[2]; init { byte i = 2; a[i] == 0 }`],
  ['a negative index', 'assertion', `byte a[50]; init { short i = -1; a[i] = 1 }`],
  ['&& protects an index', 3, `byte a[2]; init { byte i = 2; if :: i < 2 && a[i] == 0 :: else fi }`],
  ['the youngest process leaves first', 15, `active [3] proctype p() { skip }`],
  ['a pid is used again', 79, `
    byte last; proctype p() { last = _pid } proctype q() { last = _pid + 10 }
    init { run p(); run q(); last = run p(); _nr_pr == 1 }`],
  ['parameters are cut to their types', 6, `
    typedef T { byte a; bit b }; proctype p(byte x; T t) { byte y = x + t.a; assert(y == 3) }
    init { T t; t.a = 2; run p(257, t) }`],
  ['processes whose number depends on messages', 26, `
    chan c = [1] of { byte }; proctype p() { byte n, a[2]; c?n; a[n % 2] = n; if :: n > 0 -> c!n - 1; run p() :: else fi }
    init { c!3; run p() }`],
  ['pooled processes pass control by rendezvous', 32, `
    chan c = [0] of { byte }; byte made; chan go = [1] of { byte };
    proctype p() { byte n; end: atomic { c?n; if :: n > 0 -> end1: c!n - 1 :: else fi } }
    init { byte k; go!3; go?k; do :: k > 0 -> run p(); k-- :: else -> break od; c!1 }`],
  ['a blocked process is an invalid end state', 'deadlock', `init { false }`],
  ['an end label makes it valid', 1, `init { endless: false }`],
  ['an end label on an option marks the point after it', 'deadlock', `byte x; init { if :: end: x == 1 fi }`],
  ['else looks only at the options before it', 7, `byte x; init { if :: if :: x == 1 :: else -> x = 2 fi :: x == 0 -> x = 3 fi }`],
  ['a jump is a step only as a guard', 9, `byte x; init { do :: goto a :: break od; x = 1; goto b; a: x = 2; b: x++ }`],
  ['repeated skips in an option are one', 4, `init { if :: skip; skip; skip; skip fi }`],
  ['the forms of select', 997, `byte x, y_, z; init { select (x : 1 .. 3); select (y_ : 1 .. 2); select (z : 0 .. 40) }`],
  ['for over a channel leaves it as it was', 18, `
    typedef T { byte a }; chan c = [2] of { T };
    init { T t; byte sum; c!1; c!2; for (t in c) { sum = sum + t.a }; assert(sum == 3); c?1 }`],
  ['an atomic sequence that blocks lets others in', 10, `
    byte x; active proctype p() { atomic { x = 1; x == 2; x = 3; x = 4 } } active proctype q() { x == 1 -> x = 2; assert(x != 3) }`],
  ['choices and loops inside atomic', 58, `
    byte x; active [2] proctype p() { byte i; atomic { do :: i < 2 -> i++; if :: x++ :: x = x * 2 fi :: i > 0 -> break od; x++ } }`],
  ['a loop with two ways in, inside atomic', 22, `
    byte x; active [2] proctype p() { atomic { if :: goto a :: goto b fi; a: x++; b: x = x + 2; if :: x < 9 -> goto a :: x < 5 -> goto b :: else fi } }`],
  ['a jump from one atomic sequence into another', 7, `
    byte x; active [2] proctype p() { atomic { x++; goto in }; x = 9; atomic { x = 7; in: x++; x++ } }`],
  ['d_step takes the first option', 4, `byte x; init { d_step { if :: x == 0 -> x = 1 :: x == 0 -> x = 2 fi; do :: x < 5 -> x++ :: break od }; assert(x == 5) }`],
  ['d_step may not block halfway', 'assertion', `byte x; init { d_step { x = 1; x == 2 } }`],
  ['the outer escape comes first', 6, `
    byte x, y; init { { { x = 1; x = 2 } unless { x == 1 -> y = 1 } } unless { x == 1 -> y = 2 }; assert(y == 2) }`],
  ['timeout waits for all others', 5, `byte x; active proctype p() { timeout; assert(x == 2) } active proctype q() { x++; x++; end: false }`],
  ['provided', 2, `byte turn; active [2] proctype p() provided (turn == _pid) { end: do :: turn = 1 - turn od }`],
  ['priorities', 10, `
    byte x; active proctype low() { assert(x == 2); x = 3 }
    active proctype high() priority 3 { x = 1; x = 2; x == 3; set_priority(_pid, 2); assert(get_priority(1) == _priority) }`],
  ['a rendezvous passes control to the receiver', 6, `
    chan c = [0] of { byte }; byte x;
    active proctype p() { atomic { x = 1; c!2; x = 3 } } active proctype q() { atomic { c?x; assert(x == 2); x++ } }`],
  ['a process cannot meet itself', 'deadlock', `chan c = [0] of { bit }; init { if :: c!1 :: c?1 fi }`],
  ['a rendezvous reads all fields before it sets any', 5, `
    chan c = [0] of { byte, byte }; byte x = 1, y = 2; active proctype p() { c!y, x } active proctype q() { c?x, y; assert(x == 2 && y == 1) }`],
  ['else beside a rendezvous', 14, `
    chan c = [0] of { bit }; byte x; active proctype p() { if :: c!1 :: else -> x++ fi } active proctype q() { if :: c?1 :: else -> x++ fi }`],
  ['d_step may begin with a rendezvous receive', 5, `
    chan c = [0] of { byte }; byte x; active proctype p() { c!2 } active proctype q() { d_step { c?x; x++ }; assert(x == 3) }`],
  ['sorted send, random receive, polls and eval', 14, `
    chan c = [4] of { byte, byte }; init { byte x, y = 3; c!!3, 1; c!!1, 5; c!!3, 0; c?[1, 5]; c??[eval(y), 1]
      c?<x, _>; assert(x == 1 && len(c) == 3); c??eval(y), x; assert(x == 0); c??<3, x>; assert(x == 1); nfull(c) }`],
  ['a later field may index with an earlier one', 5, `chan c = [1] of { byte, byte }; byte a[3]; init { byte i; c!2, 7; c?i, a[i]; assert(a[2] == 7) }`],
  ['channels are values', 15, `
    chan post = [1] of { chan }; chan spare = [1] of { byte };
    active proctype p() { chan mine = [1] of { byte }; if :: post!mine; mine?1 :: mine = spare; post!mine; mine?1 fi }
    active proctype q() { chan other; post?other; other!1 }`],
  ['a channel variable that names none', 'assertion', `chan c, d = [1] of { bit }; init { c!1 }`],
  ['too few fields', 'assertion', `chan c = [1] of { byte, byte }; init { c!1 }`],
  ['a rendezvous channel cannot be polled', 'assertion', `chan c = [0] of { byte }; init { c?[1] }`],
  ['remote references', 5, `
    active proctype p() { byte n; n = 1; here: end: n == 2 }
    init { p@here; assert(p[0]@here && p:n == 1 && pc_value(0) == 2 && !enabled(0)) }`],
  ['a trace that the events follow', 5, `
    mtype = { ask, tell }; chan c = [1] of { mtype, byte }; chan r = [1] of { bit };
    trace { end: do :: c!ask, _; c?ask, 1; r?1 od }
    active proctype p() { c!ask, 1; r?_ } active proctype q() { c?_, _; r!1; end: false }`],
  ['a trace that they do not follow', 'assertion', `chan c = [2] of { byte }; trace { c!1; c!2 } init { c!1; c!3 }`],
  ['a trace that is left unfinished', 'deadlock', `chan c = [2] of { byte }; trace { c!1; c!2 } init { c!1; end: false }`],
  ['a notrace that they complete', 'assertion', `chan c = [2] of { byte }; notrace { c!1; c!2 } init { c!1; c!2 }`],
  ['a notrace that they leave', 8, `chan c = [3] of { byte }; notrace { c!1; c!2 } init { if :: c!1; c!1 :: c!3 fi; c!2 }`],
  ['_last', 8, `active [2] proctype p() { end: do :: _last != _pid -> skip od }`],
  ['a hidden variable for scratch work', 2, `hidden byte t; byte a = 1, b = 2; active [2] proctype p() { do :: d_step { t = a; a = b; b = t } od }`],
];
