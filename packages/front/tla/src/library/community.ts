// viab's own versions of the Community Modules, written to be cheap to evaluate.
import type { LibraryModule } from './modules.js';

const tla = String.raw;

export const COMMUNITY: Readonly<Record<string, LibraryModule>> = {
  Folds: {
    definitions: tla`
MapThenFoldSet(Op(_, _), base, F(_), Pick(_), S) ==
  LET RECURSIVE fold(_)
      fold(rest) == IF rest = {} THEN base ELSE Op(F(Pick(rest)), fold(rest \ {Pick(rest)}))
  IN fold(S)`,
  },

  Functions: {
    extends: ['Integers', 'Folds'],
    primitives: ['Range'],
    natives: 'IsInjective AntiFunction FoldFunction FoldFunctionOnSet',
    definitions: tla`
Restrict(f, S) == [k \in S |-> f[k]]
RestrictDomain(f, Keep(_)) == [k \in {d \in DOMAIN f : Keep(d)} |-> f[k]]
RestrictValues(f, Keep(_)) == [k \in {d \in DOMAIN f : Keep(f[d])} |-> f[k]]
IsRestriction(f, g) == \A k \in DOMAIN f : k \in DOMAIN g /\ f[k] = g[k]
Pointwise(f, g, Op(_, _)) == [k \in DOMAIN f |-> Op(f[k], g[k])]
Inverse(f, S, T) == [v \in T |-> CHOOSE k \in S : v \notin Range(f) \/ f[k] = v]
AntiFunction(f) == [v \in Range(f) |-> CHOOSE k \in DOMAIN f : f[k] = v]
IsInjective(f) == Cardinality(Range(f)) = Cardinality(DOMAIN f)
Injection(S, T) == {f \in [S -> T] : IsInjective(f)}
Surjection(S, T) == {f \in [S -> T] : T \subseteq Range(f)}
Bijection(S, T) == {f \in [S -> T] : IsInjective(f) /\ T \subseteq Range(f)}
ExistsInjection(S, T) == Cardinality(S) <= Cardinality(T)
ExistsSurjection(S, T) == IF T = {} THEN S = {} ELSE Cardinality(S) >= Cardinality(T)
ExistsBijection(S, T) == Cardinality(S) = Cardinality(T)
FoldFunctionOnSet(Op(_, _), base, f, keys) == FoldSet(LAMBDA k, total : Op(f[k], total), base, keys)
FoldFunction(Op(_, _), base, f) == FoldFunctionOnSet(Op, base, f, DOMAIN f)
SumFunctionOnSet(f, keys) == MapThenSumSet(LAMBDA k : f[k], keys)
SumFunction(f) == SumFunctionOnSet(f, DOMAIN f)`,
  },

  FiniteSetsExt: {
    extends: ['Integers', 'FiniteSets', 'Folds', 'Functions'],
    primitives: ['Max', 'Min', 'MapThenSumSet'],
    natives: 'FoldSet Quantify kSubset SumSet MapThenSumSet',
    definitions: tla`
FoldSet(Op(_, _), base, S) ==
  LET RECURSIVE fold(_, _)
      fold(rest, total) ==
        IF rest = {} THEN total ELSE LET e == CHOOSE e \in rest : TRUE IN fold(rest \ {e}, Op(e, total))
  IN fold(S, base)
ReduceSet(Op(_, _), S, base) == FoldSet(Op, base, S)
SumSet(S) == MapThenSumSet(LAMBDA n : n, S)
ProductSet(S) == FoldSet(LAMBDA n, total : n * total, 1, S)
FlattenSet(S) == UNION S
SymDiff(S, T) == (S \cup T) \ (S \cap T)
Quantify(S, Holds(_)) == Cardinality({e \in S : Holds(e)})
kSubset(k, S) ==
  LET sized[n \in Nat] == IF n = 0 THEN {{}} ELSE UNION {{T \cup {e} : e \in S \ T} : T \in sized[n - 1]}
  IN IF k < 0 THEN {} ELSE sized[k]
Choices(sets) == FoldSet(LAMBDA S, picks : {pick \cup {e} : pick \in picks, e \in S}, {{}}, sets)
ChooseUnique(S, Holds(_)) == CHOOSE e \in S : Holds(e) /\ Quantify(S, Holds) = 1`,
  },

  SequencesExt: {
    extends: ['Sequences', 'Naturals', 'FiniteSets', 'FiniteSetsExt', 'Folds', 'Functions', 'Bags', 'TLC'],
    primitives: ['Reverse', 'Last'],
    natives:
      'SetToSeq SetToSeqs SetToSortSeq FoldSeq FoldLeft FoldRight FoldLeftDomain FoldRightDomain AllSubSeqs',
    definitions: tla`
ToSet(s) == Range(s)
ToBag(s) == [e \in Range(s) |-> Cardinality({i \in DOMAIN s : s[i] = e})]
SetToSeq(S) == FoldSet(LAMBDA e, s : Append(s, e), <<>>, S)
SetToSeqs(S) == FoldSet(LAMBDA e, all : UNION {{InsertAt(s, i, e) : i \in 1..Len(s) + 1} : s \in all}, {<<>>}, S)
SetToSortSeq(S, Before(_, _)) == SortSeq(SetToSeq(S), Before)
SetToAllKPermutations(S) == UNION {SetToSeqs(T) : T \in SUBSET S}
TupleOf(S, n) == [1..n -> S]
SeqOf(S, n) == UNION {[1..length -> S] : length \in 0..n}
BoundedSeq(S, n) == SeqOf(S, n)
Contains(s, e) == e \in Range(s)
IsSorted(s, Before(_, _)) == \A j \in DOMAIN s : \A i \in 1..j - 1 : Before(s[i], s[j])
Remove(s, e) == SelectSeq(s, LAMBDA other : other # e)
ReplaceAll(s, old, new) == [i \in DOMAIN s |-> IF s[i] = old THEN new ELSE s[i]]
SelectInSubSeq(s, from, to, Holds(_)) == LET hits == {i \in from..to : Holds(s[i])} IN IF hits = {} THEN 0 ELSE Min(hits)
SelectLastInSubSeq(s, from, to, Holds(_)) == Max({0} \cup {i \in from..to : Holds(s[i])})
SelectInSeq(s, Holds(_)) == SelectInSubSeq(s, 1, Len(s), Holds)
SelectLastInSeq(s, Holds(_)) == SelectLastInSubSeq(s, 1, Len(s), Holds)
InsertAt(s, i, e) == Append(SubSeq(s, 1, i - 1), e) \o SubSeq(s, i, Len(s))
ReplaceAt(s, i, e) == [s EXCEPT ![i] = e]
RemoveAt(s, i) == SubSeq(s, 1, i - 1) \o SubSeq(s, i + 1, Len(s))
RemoveFirstMatch(s, Holds(_)) == LET i == SelectInSeq(s, Holds) IN IF i = 0 THEN s ELSE RemoveAt(s, i)
RemoveFirst(s, e) == RemoveFirstMatch(s, LAMBDA other : other = e)
Cons(e, s) == <<e>> \o s
Snoc(e, s) == Append(s, e)
Front(s) == SubSeq(s, 1, Len(s) - 1)
IsPrefix(s, t) == Len(s) <= Len(t) /\ s = SubSeq(t, 1, Len(s))
IsSuffix(s, t) == Len(s) <= Len(t) /\ s = SubSeq(t, Len(t) - Len(s) + 1, Len(t))
IsStrictPrefix(s, t) == Len(s) < Len(t) /\ IsPrefix(s, t)
IsStrictSuffix(s, t) == Len(s) < Len(t) /\ IsSuffix(s, t)
Prefixes(s) == {SubSeq(s, 1, n) : n \in 0..Len(s)}
Suffixes(s) == {SubSeq(s, n + 1, Len(s)) : n \in 0..Len(s)}
CommonPrefixes(S) == {p \in UNION {Prefixes(s) : s \in S} : \A s \in S : IsPrefix(p, s)}
LongestCommonPrefix(S) == CHOOSE p \in CommonPrefixes(S) : Len(p) = Cardinality(CommonPrefixes(S)) - 1
SeqMod(i, n) == ((i - 1) % n) + 1
FoldLeftDomain(Op(_, _), base, s) ==
  LET upTo[n \in Nat] == IF n = 0 THEN base ELSE Op(upTo[n - 1], n) IN upTo[Len(s)]
FoldRightDomain(Op(_, _), s, base) ==
  LET from[n \in Nat] == IF n > Len(s) THEN base ELSE Op(n, from[n + 1]) IN from[1]
FoldLeft(Op(_, _), base, s) == FoldLeftDomain(LAMBDA total, i : Op(total, s[i]), base, s)
FoldRight(Op(_, _), s, base) == FoldRightDomain(LAMBDA i, total : Op(s[i], total), s, base)
FoldSeq(Op(_, _), base, s) == FoldLeft(LAMBDA total, e : Op(e, total), base, s)
FlattenSeq(seqs) == IF Len(seqs) = 0 THEN <<>> ELSE FoldLeft(LAMBDA all, s : all \o s, Head(seqs), Tail(seqs))
Zip(s, t) == [i \in 1..Min({Len(s), Len(t)}) |-> <<s[i], t[i]>>]
SubSeqs(s) == UNION {Prefixes(t) : t \in Suffixes(s)}
AllSubSeqs(s) == FoldLeft(LAMBDA all, e : all \cup {Append(t, e) : t \in all}, {<<>>}, s)
IndexFirstSubSeq(s, t) == Min({i \in 1..Len(t) + 1 : IsPrefix(s, SubSeq(t, i, Len(t)))})
ReplaceSubSeqAt(i, new, old, s) == SubSeq(s, 1, i - 1) \o new \o SubSeq(s, i + Len(old), Len(s))
ReplaceFirstSubSeq(new, old, s) ==
  IF old \in SubSeqs(s) THEN ReplaceSubSeqAt(IndexFirstSubSeq(old, s), new, old, s) ELSE s`,
    isSketch: true,
  },

  BagsExt: {
    natives: 'FoldBag',
    definitions: tla`
BagAdd(B, e) == (e :> CopiesIn(e, B) + 1) @@ B
BagRemove(B, e) == B (-) (e :> 1)
BagRemoveAll(B, e) == [d \in DOMAIN B \ {e} |-> B[d]]
FoldBag(Op(_, _), base, B) ==
  FoldSet(LAMBDA e, before : FoldSet(LAMBDA copy, total : Op(e, total), before, 1..B[e]), base, DOMAIN B)
SumBag(B) == MapThenSumSet(LAMBDA e : e * B[e], DOMAIN B)
ProductBag(B) == FoldSet(LAMBDA e, total : total * e ^ B[e], 1, DOMAIN B)`,
  },

  Bitwise: {
    primitives: ['&', '|', '^^'],
    natives: '& | ^^ Not shiftR',
    definitions: tla`
Not(n) == LET above[p \in Nat] == IF p > n THEN p ELSE above[2 * p] IN above[1] - 1 - n
shiftR(n, places) == n \div 2 ^ places`,
  },

  Relation: {
    isSketch: true,
    definitions: tla`
IsReflexive(R, S) == \A a \in S : R[a, a]
IsIrreflexive(R, S) == \A a \in S : ~R[a, a]
IsSymmetric(R, S) == \A a, b \in S : R[a, b] => R[b, a]
IsAsymmetric(R, S) == \A a, b \in S : R[a, b] => ~R[b, a]
IsAntiSymmetric(R, S) == \A a, b \in S : R[a, b] /\ R[b, a] => a = b
IsTransitive(R, S) == \A a, b, c \in S : R[a, b] /\ R[b, c] => R[a, c]
TransitiveClosure(R, S) ==
  FoldSet(LAMBDA via, C : [a, b \in S |-> C[a, b] \/ (C[a, via] /\ C[via, b])], [a, b \in S |-> R[a, b]], S)
ReflexiveTransitiveClosure(R, S) == [a, b \in S |-> a = b \/ TransitiveClosure(R, S)[a, b]]
IsConnected(R, S) == \A a, b \in S : ReflexiveTransitiveClosure(R, S)[a, b]`,
  },

  Graphs: {
    isSketch: true,
    natives: 'SimplePath AreConnectedIn IsStronglyConnected',
    definitions: tla`
IsDirectedGraph(G) == DOMAIN G = {"node", "edge"} /\ G.edge \subseteq G.node \X G.node
IsUndirectedGraph(G) == IsDirectedGraph(G) /\ \A <<a, b>> \in G.edge : <<b, a>> \in G.edge
DirectedSubgraph(G) ==
  UNION {{[node |-> N, edge |-> E] : E \in SUBSET (G.edge \cap (N \X N))} : N \in SUBSET G.node}
UndirectedSubgraph(G) == {H \in DirectedSubgraph(G) : IsUndirectedGraph(H)}
Path(G) == {p \in Seq(G.node) : Len(p) > 0 /\ \A i \in 2..Len(p) : <<p[i - 1], p[i]>> \in G.edge}
SimplePath(G) == PathsAlong(LAMBDA a, b : <<a, b>> \in G.edge, G.node)
AreConnectedIn(a, b, G) == b \in ReachableAlong(LAMBDA c, d : <<c, d>> \in G.edge, {a} \cap G.node, G.node)
IsStronglyConnected(G) == \A a, b \in G.node : AreConnectedIn(a, b, G)
ConnectionsIn(G) == [a, b \in G.node |-> AreConnectedIn(a, b, G)]
Transpose(G) == [node |-> G.node, edge |-> {<<b, a>> : <<a, b>> \in G.edge}]
GraphUnion(G, H) == [node |-> G.node \cup H.node, edge |-> G.edge \cup H.edge]
EmptyGraph == [node |-> {}, edge |-> {}]
Graphs(S) == [node : {S}, edge : SUBSET (S \X S)]
Successors(G, a) == {b \in G.node : <<a, b>> \in G.edge}
Predecessors(G, b) == {a \in G.node : <<a, b>> \in G.edge}
AllSuccessors(G, S) == UNION {Successors(G, a) : a \in S}
AllPredecessors(G, S) == UNION {Predecessors(G, b) : b \in S}
OutDegree(G, a) == Cardinality(Successors(G, a))
InDegree(G, b) == Cardinality(Predecessors(G, b))
Roots(G) == {b \in G.node : InDegree(G, b) = 0}
Leaves(G) == {a \in G.node : OutDegree(G, a) = 0}
Descendants(G, a) == ReachableAlong(LAMBDA b, c : <<b, c>> \in G.edge, Successors(G, a), G.node)
Ancestors(G, b) == Descendants(Transpose(G), b)
HasCycle(G) == \E a \in G.node : a \in Descendants(G, a)
IsDag(G) == IsDirectedGraph(G) /\ ~HasCycle(G)
IsTreeWithRoot(G, root) ==
  IsDirectedGraph(G) /\ \A a \in G.node : OutDegree(G, a) = (IF a = root THEN 0 ELSE 1) /\ AreConnectedIn(a, root, G)`,
  },

  UndirectedGraphs: {
    natives: 'SimplePath AreConnectedIn ConnectedComponents',
    definitions: tla`
IsUndirectedGraph(G) == DOMAIN G = {"node", "edge"} /\ \A e \in G.edge : e \subseteq G.node /\ Cardinality(e) \in 1..2
IsLoopFreeUndirectedGraph(G) == IsUndirectedGraph(G) /\ \A e \in G.edge : Cardinality(e) = 2
UndirectedSubgraph(G) ==
  UNION {{[node |-> N, edge |-> E] : E \in SUBSET {e \in G.edge : e \subseteq N}} : N \in SUBSET G.node}
Path(G) == {p \in Seq(G.node) : Len(p) > 0 /\ \A i \in 2..Len(p) : {p[i - 1], p[i]} \in G.edge}
SimplePath(G) == PathsAlong(LAMBDA a, b : {a, b} \in G.edge, G.node)
ConnectedComponents(G) == {ReachableAlong(LAMBDA b, c : {b, c} \in G.edge, {a}, G.node) : a \in G.node}
AreConnectedIn(a, b, G) == \E component \in ConnectedComponents(G) : {a, b} \subseteq component
IsStronglyConnected(G) == Cardinality(ConnectedComponents(G)) = 1
UndirectedGraphs(S) == [node : {S}, edge : SUBSET {{a, b} : a, b \in S}]`,
  },

  Combinatorics: {
    definitions: tla`
factorial[n \in Nat] == ProductSet(1..n)
choose(n, k) == IF k > n THEN 0 ELSE factorial[n] \div (factorial[k] * factorial[n - k])`,
  },

  DyadicRationals: {
    isSketch: true,
    definitions: tla`
Zero == [num |-> 0, den |-> 1]
One == [num |-> 1, den |-> 1]
IsDyadicRational(r) == \E n \in 0..r.den : 2 ^ n = r.den
Add(p, q) == InLowestTerms(p.num * q.den + q.num * p.den, p.den * q.den)
Half(p) == InLowestTerms(p.num, 2 * p.den)`,
  },

  // Models may extend these for their debugging output; none of their operators is evaluated.
  Json: { isSketch: true },
  CSV: { isSketch: true },
  IOUtils: { isSketch: true },
  SVG: { isSketch: true },

  /** Shared by the modules above; no module can have this name. */
  '': {
    definitions: tla`
InLowestTerms(num, den) ==
  LET halved[n \in Int, d \in Int] == IF n % 2 = 0 /\ d % 2 = 0 THEN halved[n \div 2, d \div 2] ELSE [num |-> n, den |-> d]
  IN halved[num, den]
ReachableAlong(Edge(_, _), start, nodes) ==
  LET RECURSIVE grow(_)
      grow(seen) ==
        LET more == {b \in nodes \ seen : \E a \in seen : Edge(a, b)} IN IF more = {} THEN seen ELSE grow(seen \cup more)
  IN grow(start)
PathsAlong(Edge(_, _), nodes) ==
  LET RECURSIVE from(_)
      from(p) == {p} \cup UNION {from(Append(p, b)) : b \in {c \in nodes \ Range(p) : Edge(Last(p), c)}}
  IN UNION {from(<<a>>) : a \in nodes}`,
  },
};
