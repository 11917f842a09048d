/* expect: ok 1 */
/* Every operator, on a relation that becomes a TLA+ function (f, g) and on one that stays a set of pairs (r, s). */
MACHINE Laws
SETS COLOUR = {red, green, blue}
DEFINITIONS "CHOOSE.def"; "LibraryBits.def"; VIAB_MAY_STOP == btrue
VARIABLES f, g, r, s, q, m, z
INVARIANT
  f : 1..3 +-> COLOUR & g : COLOUR >->> 0..2 & r : INTEGER <-> COLOUR & s : COLOUR <-> INTEGER &
  q : seq(INTEGER) & m : INTEGER & z : NATURAL
ASSERTIONS
  m / 2 = -3; -m / -2 = -3; m / -2 = 3; (m - 1) / 2 = -4; -m mod 4 = 3; z ** z = 1; m ** 3 = -343;
  BAND(m, 12) = 8; BOR(m, 2) = -5; BXOR(m, -1) = 6; min({m, z}) = m; max({m, z}) = z;
  SIGMA(x, y).(x |-> y : r | x) = 4; PI(x).(x : dom(q) | q(x)) = 175; SIGMA(x).(x : 1..z | 1) = 0;
  dom(f) = {1, 3}; ran(f) = {red, blue}; dom(r) = {1, 2}; ran(r) = {red, green};
  card(f) = 2; card(r) = 3; f(3) = blue; r(2) = red; g~(2) = blue;
  f[{1, 2}] = {red}; r[{1}] = {red, green}; f~[{blue}] = {3}; r~[{red}] = {1, 2};
  {1} <| f = {1 |-> red}; {1} <<| f = {3 |-> blue}; f |> {red} = [red]; f |>> {red} = {3 |-> blue};
  {2} <| r = {2 |-> red}; {1} <<| r = {2 |-> red}; r |> {green} = [green]; r |>> {red} = [green];
  NATURAL1 <| f = f; r |> (COLOUR - {red}) = [green]; dom(f) /\ NATURAL = {1, 3};
  f <+ {2 |-> red} = [red, red, blue]; r <+ f = [red, red, blue]; f <+ r = r \/ {3 |-> blue};
  (f ; g) = {1 |-> 0, 3 |-> 2}; (r ; s) = {1 |-> 5, 1 |-> 6, 2 |-> 5, 2 |-> 6};
  f >< r = {1 |-> (red |-> red), 1 |-> (red |-> green)};
  (f || {z |-> m}) = {(1 |-> 0) |-> (red |-> -7), (3 |-> 0) |-> (blue |-> -7)};
  closure1({1 |-> 2, 2 |-> 3, 3 |-> z}) = {1 |-> 2, 1 |-> 3, 1 |-> 0, 2 |-> 3, 2 |-> 0, 3 |-> 0};
  iterate({1 |-> 2, 2 |-> 1}, 3) = [2, 1]; iterate({red |-> blue}, z) = id(COLOUR);
  fnc(r) = [{red, green}, {red}]; rel(fnc(r)) = r; dom(f) * {z} = {1 |-> 0, 3 |-> 0};
  1 |-> red : f; 1 |-> blue /: f; 2 |-> red /: f; f /<: r; {1 |-> red} <<: f; f /<<: f;
  union({dom(f), dom(r)}) = 1..3; inter({dom(f), dom(r)}) = {1}; INTER(c).(c : ran(r) | r~[{c}]) = {1};
  size(q) = 3; q ^ [z] = [5, 7, 5, 0]; z -> q = [0, 5, 7, 5]; (q <- z)(4) = 0; rev(front(q)) = [7, 5];
  first(tail(q)) = 7; last(q) = 5; q /|\ 1 = [5]; q \|/ 3 = []; conc([q, [], [z]]) = q <- 0;
  size({1} <| r |> {red}) = 1;
  q /: iseq(INTEGER); f /: seq(COLOUR); r /: seq(COLOUR); front(q) : perm({5, 7}); [] /: seq1(BOOL);
  r /: INTEGER +-> COLOUR; r : 1..2 <<-> COLOUR; r /: 1..2 <->> COLOUR; f /: NATURAL --> COLOUR;
  f : NATURAL >+> COLOUR; q /: NATURAL >+> NATURAL; {f} : POW1(NATURAL +-> COLOUR);
  card({h | h : COLOUR >+> BOOL}) = 13; card({h | h : COLOUR -->> BOOL}) = 6;
  card({h | h : BOOL >-> COLOUR}) = 6; card({h | h : COLOUR +->> BOOL}) = 12;
  card({h | h : BOOL <<->> BOOL}) = 7; card({h | h : iseq1(COLOUR)}) = 15; card(perm(COLOUR)) = 6;
  CHOOSE(ran(f)) = red; CHOOSE({blue, green}) = green; CHOOSE({"b", "a"}) = "a"; CHOOSE(BOOL) = FALSE;
  CHOOSE({{1, 2}, {3}, {z, 4}}) = {3}; CHOOSE({{1, 2}, {z, 4}}) = {0, 4}; CHOOSE(r) = 1 |-> red;
  rec(a: z, b: f) : struct(a: NATURAL, b: NATURAL +-> COLOUR); rec(a: z, b: f)'b = f;
  %(a, b, c).(a : 1..2 & b : 1..a & c : BOOL | a + b)(2, 1, TRUE) = 3;
  card(%(a, b, c).(a : 1..2 & b : 1..a & c : BOOL | a + b)) = 6;
  %x.(x : INTEGER | x * x)[{m, z}] = {49, 0}; m /: {x | x : INTEGER & x > z};
  !x.(x > m & x < z => (x /= -1 => x * x < 49))
INITIALISATION
  f := {1 |-> red, 3 |-> blue} || g := {red |-> 0, green |-> 1, blue |-> 2} ||
  r := {1 |-> red, 1 |-> green, 2 |-> red} || s := {red} * {5, 6} || q := [5, 7, 5] || m := -7 || z := 0
END
