import type { LibraryModule } from './modules.js';

const tla = String.raw;

/** A module of theorems for the proof system; a model needs only what it extends. */
const theorems = (...extended: string[]): LibraryModule => ({ extends: extended, isSketch: true });

export const STANDARD: Readonly<Record<string, LibraryModule>> = {
  Naturals: { primitives: ['Nat', '..', '+', '-', '*', '^', '\\div', '%', '<', '>', '<=', '>='] },
  Integers: { extends: ['Naturals'], primitives: ['Int', '-.'] },
  Reals: { extends: ['Integers'], primitives: ['Real', 'Infinity', '/'] },
  FiniteSets: { primitives: ['Cardinality', 'IsFiniteSet'] },

  Sequences: {
    primitives: ['Seq', 'Len', '\\o', 'Append', 'Head', 'Tail', 'SubSeq'],
    definitions: tla`
SelectSeq(s, Keep(_)) ==
  LET kept[n \in Nat] == IF n = 0 THEN <<>> ELSE IF Keep(s[n]) THEN Append(kept[n - 1], s[n]) ELSE kept[n - 1]
  IN kept[Len(s)]`,
  },

  Bags: {
    definitions: tla`
EmptyBag == <<>>
IsABag(B) == \A e \in DOMAIN B : B[e] \in Nat /\ B[e] # 0
BagToSet(B) == DOMAIN B
SetToBag(S) == [e \in S |-> 1]
BagIn(e, B) == e \in DOMAIN B
CopiesIn(e, B) == IF e \in DOMAIN B THEN B[e] ELSE 0
A (+) B == [e \in DOMAIN A \cup DOMAIN B |-> CopiesIn(e, A) + CopiesIn(e, B)]
A (-) B == [e \in {d \in DOMAIN A : A[d] > CopiesIn(d, B)} |-> A[e] - CopiesIn(e, B)]
A \sqsubseteq B == \A e \in DOMAIN A : A[e] <= CopiesIn(e, B)
BagUnion(S) == [e \in UNION {DOMAIN B : B \in S} |-> MapThenSumSet(LAMBDA B : CopiesIn(e, B), S)]
SubBag(B) ==
  FoldSet(LAMBDA e, bags : bags \cup {bag @@ (e :> n) : bag \in bags, n \in 1..B[e]}, {<<>>}, DOMAIN B)
BagOfAll(F(_), B) ==
  [image \in {F(e) : e \in DOMAIN B} |-> MapThenSumSet(LAMBDA e : B[e], {e \in DOMAIN B : F(e) = image})]
BagCardinality(B) == MapThenSumSet(LAMBDA e : B[e], DOMAIN B)`,
  },

  TLC: {
    primitives: [
      ':>',
      '@@',
      'Permutations',
      'Assert',
      'Print',
      'PrintT',
      'ToString',
      'TLCGet',
      'TLCSet',
      'RandomElement',
    ],
    definitions: tla`
TLCEval(v) == v
JavaTime == TLCGet("the time")
Any == TLCGet("the set of all values")
SortSeq(s, Before(_, _)) ==
  LET Insert(sorted, e) ==
        LET n == Max({0} \cup {i \in DOMAIN sorted : ~Before(e, sorted[i])})
        IN Append(SubSeq(sorted, 1, n), e) \o SubSeq(sorted, n + 1, Len(sorted))
  IN FoldLeft(Insert, <<>>, s)`,
  },

  Randomization: {
    definitions: tla`
RandomSubset(k, S) ==
  LET picked[n \in Nat] == IF n = 0 THEN {} ELSE picked[n - 1] \cup {RandomElement(S \ picked[n - 1])}
  IN picked[Min({k, Cardinality(S)})]
RandomSetOfSubsets(k, n, S) ==
  LET items == SetToSeq(S)
      Draw(i) == {items[j] : j \in {d \in DOMAIN items : (d * d * i + d * 31 + i * i * 17) % Len(items) < n}}
  IN {RandomElement({Draw(i)}) : i \in 1..k}`,
  },

  TLCExt: {
    isSketch: true,
    definitions: tla`
TLCNoOp(v) == v
TLCCache(v, key) == v`,
  },

  TLAPS: theorems(),
  NaturalsInduction: theorems('Integers'),
  WellFoundedInduction: theorems('Integers'),
  FunctionTheorems: theorems('Functions', 'Integers'),
  FiniteSetTheorems: theorems('FiniteSets', 'Functions', 'Integers'),
  SequenceTheorems: theorems('Sequences', 'Functions', 'Integers'),
  BagsTheorems: theorems('Bags', 'FiniteSets', 'Integers'),
  FoldsTheorems: theorems('Folds', 'FiniteSets'),
  FiniteSetsExtTheorems: theorems('FiniteSetsExt'),
  SequencesExtTheorems: theorems('SequencesExt'),
};
