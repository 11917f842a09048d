import { describe, expect, test } from 'vitest';
import { ISO, tex, truthOf, zed } from './support.js';

const lines = (text: string) => text.trim().split(/\s*\n\s*/);

function holdsEach(predicates: string, preamble = '') {
  test.each(lines(predicates))('%s', (predicate) => {
    expect(truthOf(predicate, preamble)).toBe(true);
    expect(truthOf(tex`\lnot (${predicate})`, preamble)).toBe(false);
  });
}

describe('numbers', () =>
  holdsEach(tex`
    -7 \div 2 = -4 \land 7 \div -2 = -4 \land -7 \div -2 = 3 \land -6 \div 2 = -3 \land 7 \div 2 = 3
    -7 \mod 2 = 1 \land 7 \mod -2 = -1 \land -7 \mod -2 = -1 \land 6 \mod 3 = 0
    \forall a: -5 \upto 5; b: \{-3, 2\} @ a = (a \div b) * b + a \mod b
    1 + 2 * 3 - 4 - 1 = 2 \land succ~zero = 1 \land zero=-0
    0 \leq zero < 1 \leq 1 \land min \{3, 1\} = 1 \land max (2 \upto 4) = 4
    0 \notin \nat_1 \land -1 \notin \nat \land -1 \in \num
  `));

describe('sets and relations', () =>
  holdsEach(tex`
    \{1, 2\} \cup \{3\} \cap \{3, 4\} \setminus \{1\} = \{2, 3\}
    \bigcup \{\{1\}, \{2\}\} = 1 \upto 2 \land \bigcap \{\{1, 2\}, \{2\}\} = \{2\}
    \# (\power (1 \upto 3)) = 8 \land \# (\power_1 (1 \upto 3)) = 7 \land \# (\finset_1 \{1\}) = 1
    \{ x: 1 \upto 4 | x \mod 2 = 0 @ x * x \} = \{4, 16\}
    \{ x, y: 1 \upto 2; z: \{0\} | x < y \} = \{(1, 2, 0)\}
    first (1, 2) = 1 \land second (1 \mapsto 2) = 2
    \{1 \mapsto 2\} \comp \{2 \mapsto 3\} = \{1 \mapsto 3\} = \{2 \mapsto 3\} \circ \{1 \mapsto 2\}
    \{1\} \ndres \{1 \mapsto 2, 2 \mapsto 3\} = \{2 \mapsto 3\} = \{1 \mapsto 2, 2 \mapsto 3\} \rres \{3\}
    \{1 \mapsto 2, 2 \mapsto 3\} \limg \{1\} \rimg = \{2\} \land \dom \{1 \mapsto 2\}\inv = \{2\}
    \{1 \mapsto 2, 2 \mapsto 3\}\plus = \{1 \mapsto 2, 2 \mapsto 3, 1 \mapsto 3\}
    5 \mapsto 5 \in \{1 \mapsto 2\}\star \land \{1 \mapsto 2\}\star \limg \{1\} \rimg = \{1, 2\}
    \{1 \mapsto 2, 2 \mapsto 3\}^{2} = \{1 \mapsto 3\} \land iter~(-1)~\{1 \mapsto 2\} = \{2 \mapsto 1\}
    \# (1 \upto 2 \fun 1 \upto 3) = 9 \land \# (1 \upto 2 \pinj 1 \upto 2) = 7 \land \# (1 \upto 3 \surj 1 \upto 2) = 6
    \{1 \mapsto 2\} \in \nat \ffun \nat \land \{1 \mapsto 2, 2 \mapsto 2\} \notin \nat \finj \nat
    \disjoint \{5 \mapsto \{1\}, 7 \mapsto \{2\}\} \land \lnot \disjoint \{5 \mapsto \{1\}, 7 \mapsto \{1\}\}
    \langle \{1\}, \{2, 3\} \rangle \partition 1 \upto 3 \land \lnot \{4 \mapsto \{1\}\} \partition 1 \upto 2
    \langle 1, 2 \rangle \comp succ = \langle 2, 3 \rangle \land (1, 2) \in (\_ < \_) \land 1 \inrel{succ} 2
    \langle \langle 1 \rangle, \langle 2, 3 \rangle \rangle \comp head = \langle 1, 2 \rangle
  `));

describe('sequences and bags', () =>
  holdsEach(tex`
    rev (\langle 1 \rangle \cat \langle 2, 3 \rangle) = \langle 3, 2, 1 \rangle
    head \langle 1, 2 \rangle = 1 \land last \langle 1, 2 \rangle = 2 \land front \langle 1, 2 \rangle = tail \langle 0, 1 \rangle
    \langle 5, 6, 7, 6 \rangle \filter \{6, 7\} = \langle 6, 7, 6 \rangle = \{2, 3, 4, 9\} \extract \langle 5, 6, 7, 6 \rangle
    squash \{9 \mapsto 1, 4 \mapsto 2\} = \langle 2, 1 \rangle = \dcat \langle \langle 2 \rangle, \langle \rangle, \langle 1 \rangle \rangle
    \langle 1 \rangle \prefix \langle 1, 2 \rangle \land \langle 2 \rangle \suffix \langle 1, 2 \rangle \land \lnot \langle 1, 2 \rangle \suffix \langle 2 \rangle
    \langle 2, 3 \rangle \inseq \langle 1, 2, 3, 4 \rangle \land \lnot \langle 1, 3 \rangle \inseq \langle 1, 2, 3 \rangle
    \langle 1, 1 \rangle \in \seq_1 \nat \land \langle 1, 1 \rangle \notin \iseq \nat
    \lbag 1, 2, 1 \rbag = \{1 \mapsto 2, 2 \mapsto 1\} = items \langle 2, 1, 1 \rangle \in \bag \nat
    \lbag 1, 1 \rbag \bcount 1 = 2 \land count~\lbag 1 \rbag~5 = 0 \land 1 \inbag \lbag 1 \rbag
    \lbag 1 \rbag \uplus \lbag 1, 2 \rbag \uminus \lbag 2, 2 \rbag = 2 \otimes \lbag 1 \rbag \land 0 \otimes \lbag 1 \rbag = \lbag \rbag
    \lbag 1 \rbag \subbageq \lbag 1, 1 \rbag \land \lnot \lbag 1, 1 \rbag \subbageq \lbag 1, 2 \rbag
  `));

describe('binders', () =>
  holdsEach(tex`
    (\lambda x, y: \nat | x < y @ y - x) (1, 3) = 2
    (\mu x: 1 \upto 5 | x * x = 9) = 3 \land (\mu x: \{2\} @ x + 1) = 3
    (\exists_1 x: 1 \upto 3 @ x > 2) \land \lnot (\exists_1 x: 1 \upto 3 @ x > 1)
    \LET zero == 1; one == zero @ zero = 1 \land one = 0
    \LET y == \{1 \mapsto 2\}~zero @ zero = 1 \implies y = 2
    \forall x: \{1\} @ \forall x: \{x + 1\} @ x = 2
    (\IF zero = 0 \THEN 1 \ELSE 2 + 5) = 1
    \lnot (\{1 \mapsto 2\}~zero = 2 \land zero \in \{1\})
  `));

describe('the schema calculus', () =>
  holdsEach(
    tex`
      \# Pair = 3 \land \# Low = 4 \land \# Both = 1 \land \# \{ Pair' \} = 3
      \{ Pair @ x \} = \{ p: Pair @ p.x \} = \{ First @ x \} = \{0, 1\}
      \{ Pair[a/x, x/y] @ (a, x) \} = \{ Pair @ (x, y) \}
      \forall Pair' @ \theta Pair' \in Pair \land (\theta Pair').y = y'
      \{ Twice @ (n, n') \} = \{0 \mapsto 2, 1 \mapsto 3\}
      \{ Can @ n \} = 0 \upto 2 \land \{ Every @ x \} = \{0\}
      \{ Piped @ (a?, c!) \} = \{1 \mapsto 4, 2 \mapsto 6\}
      \forall x, y: -1 \upto 3 @ Neither \iff \lnot (0 \leq x < y \leq 2)
      \{ Onto @ y \} = 1 \upto 2 \land (\lambda Pair @ x + y) (\mu Both) = 1
      \# Box[1 \upto 3] = 3 \land \{ \Xi Count @ n - n' \} = \{0\}
    `,
    zed(
      tex`Pair \defs [ x, y: 0 \upto 2 | x < y ]`,
      tex`Low \defs [ x, y: 0 \upto 1 ]`,
      tex`Both \defs Pair \land Low`,
      tex`Neither \defs \lnot Pair`,
      tex`First \defs Pair \hide (y)`,
      tex`Onto \defs Pair \project [ y: \nat ]`,
      tex`Every \defs [ x: 0 \upto 2 ] \land (\forall y: 1 \upto 2 @ Pair)`,
      tex`Count \defs [ n: 0 \upto 3 ]`,
      tex`Up \defs [ \Delta Count | n' = n + 1 ]`,
      tex`Twice \defs Up \semi Up`,
      tex`Can \defs \pre Up`,
      tex`Piped \defs [ a?: 1 \upto 2; b!: \nat | b! = a? + 1 ] \pipe [ b?, c!: \nat | c! = 2 * b? ]`,
      tex`Box[X] \defs [ item: X ]`,
    ),
  ));

describe('free types', () =>
  holdsEach(
    tex`
      \# Option = 3 \land some~1 \in \ran some \land none \notin \ran some \land some\inv (some~2) = 2
      \dom some = 1 \upto 2 \land \# \{ Unlike \} = 2
      cons (1, cons (0, nil)) \in List \land length (cons (1, cons (0, nil))) = 2
    `,
    zed(
      tex`Option ::= none | some \ldata 1 \upto 2 \rdata`,
      tex`List ::= nil | cons \ldata \nat \cross List \rdata`,
      tex`Unlike \defs \lnot [ o: \{none\} ]`,
    ) +
      tex`\begin{axdef} length: List \fun \nat \where
        length~nil = 0 \\ \forall n: \nat; l: List @ length (cons (n, l)) = 1 + length~l \end{axdef}`,
  ));

describe('axiomatic and generic definitions', () =>
  holdsEach(
    tex`
      square~12 = 144 \land cube~2 = 8 \land \langle 2, 3 \rangle \comp square = \langle 4, 9 \rangle
      factorial~5 = 120 \land plus~2~3 = 5 \land sum \{1, 2, 4\} = 7
      3 \divides 12 \land \lnot 5 \divides 12
      swap (1, \{2\}) = (\{2\}, 1) \land swap (\{2\}, 1) = (1, \{2\})
      \# (Two \{1, 2, 3\}) = 9 \land \# (\{1\} \either \{2\}) = 2
      one[\{4\}] = 4 \land one[\{5\}] = 5
    `,
    tex`
%%inrel \divides
%%pregen Two
%%ingen \either
      \begin{axdef}
        square: \num \fun \num \\ cube: \prozignore (\num \fun \num) \\ factorial: \nat \fun \nat \\
        plus: \nat \fun \nat \fun \nat \\ sum: \finset \nat \fun \nat \\ \_ \divides \_: \nat_1 \rel \nat
      \where
        \forall x: \num @ square~x = x * x \\
        cube = (\lambda x: \num @ x * x * x) \\
        factorial~0 = 1 \land (\forall n: \nat @ factorial (n + 1) = (n + 1) * factorial~n) \\
        \forall a, b: \nat @ plus~a~b = a + b \\
        sum~\emptyset = 0 \\
        \forall n: \nat; s: \finset \nat | n \notin s @ sum (\{n\} \cup s) = n + sum~s \\
        \forall a: \nat_1; b: \nat @ a \divides b \iff b \mod a = 0
      \end{axdef}
      \begin{gendef}[X, Y] swap: X \cross Y \fun Y \cross X \where \forall x: X; y: Y @ swap (x, y) = (y, x) \end{gendef}
      \begin{gendef}[X] one: X \end{gendef}
      \begin{zed} Two~X == X \cross X \\ X \either Y == \{ \# X, \# Y + 1 \} \end{zed}`,
  ));

describe('ISO Z', () =>
  holdsEach(
    tex`
      (1, 2, 3).2 = 2 \land \lblot a == 1, b == 2 \rblot.b = 2 \land \{1, 2\} \symdiff \{2, 3\} = \{1, 3\}
      \# \{ S \} = 1 \land \# \{ S | true \} = 2 \land \# tail~\langle 1, 2 \rangle = 1
      \forall (S)' @ \theta S~' \in S
      \{ a == 2; b: 1 .. 2 @ a + b \} = \{3, 4\} \land \negate 1 + 1 = 0
      2 ** 3 ** 2 = 0
      \lsum 1, 2 \rsum = 2 \land \lsum \rsum = 0
      even~(odd~zilch) \in Even
    `,
    ISO +
      zed(
        tex`\function 60 \rightassoc (\_ ** \_)`,
        tex`\function (\lsum \listarg \rsum)`,
        tex`S == [ x: 1 \upto 2 ]`,
        tex`\_ ** \_ == \lambda a, b: \num @ 2 * a - b`,
        tex`\lsum \listarg \rsum == \lambda s: \seq \num @ \# s`,
        tex`Even ::= zilch | even \ldata Odd \rdata & Odd ::= odd \ldata Even \rdata`,
      ),
  ));

test.each([
  tex`\{1 \mapsto 2\}~zero = 2`,
  tex`1 \div zero = 0`,
  tex`(\mu x: 1 \upto 2) = 1`,
  tex`head (\{zero\} \extract \langle 1 \rangle) = 1`,
])('%s is ill-defined', (predicate) => expect(truthOf(predicate)).toBe('well-definedness'));
