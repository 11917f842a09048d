// Sequences: as relations from integers, as relations from an ordered signature, and as atoms.

/** What the two kinds of relation have in common. `order` is the alias of the module that orders the indices. */
function onRelations(index: string, item: string, order: string, all: string, start: string): string {
  const [one, s] = [`${index} -> ${item}`, `s: ${index} -> ${item}`];
  // Over `univ`, the type of a result follows from that of the argument.
  const [items, same, longer] = item === 'univ' ? ['Int.s', 's', 's + seq/Int -> x'] : [item, one, one];
  const within = item === 'univ' ? 'seq/Int <: ' : '';
  return `
fun inds[${s}]: set ${index} { s.${item} }
fun elems[${s}]: set ${items} { s[${all}] }
fun indsOf[${s}, x: ${item}]: set ${index} { ~s[x] }
fun idxOf[${s}, x: ${item}]: lone ${index} { ${order}/min[indsOf[s, x]] }
fun lastIdxOf[${s}, x: ${item}]: lone ${index} { ${order}/max[indsOf[s, x]] }
fun lastIdx[${s}]: lone ${index} { ${order}/max[inds[s]] }
fun afterLastIdx[${s}]: lone ${index} { ${order}/min[${all} - inds[s]] }
fun first[${s}]: lone ${items} { (${start}).s }
fun last[${s}]: lone ${items} { lastIdx[s].s }
fun rest[${s}]: ${same} { ${within}s[${order}/next] }
fun butlast[${s}]: ${same} { (${all} - lastIdx[s]) <: s }
fun setAt[${s}, i: ${index}, x: ${item}]: ${longer} { s ++ (i -> x) }
fun add[${s}, x: ${item}]: ${longer} { s ++ (afterLastIdx[s] -> x) }
fun insert[${s}, i: ${index}, x: ${item}]: ${longer} {
  let kept = ${order}/prevs[i] <: s, moved = (i + ${order}/nexts[i]) <: s | ${within}(kept + i -> x + moved[${order}/prev])
}
fun delete[${s}, i: ${index}]: ${same} {
  let kept = ${order}/prevs[i] <: s, moved = ${order}/nexts[i] <: s | kept + moved[${order}/next]
}
pred isEmpty[${s}] { no s }
pred hasDups[${s}] { #inds[s] > #elems[s] }
pred isSeq[${s}] { s in ${all} -> lone ${item} and inds[s] in ${start} + inds[s].(${order}/next) }
`;
}

export const SEQUNIV = `module util/sequniv
open util/integer as ui
${onRelations('Int', 'univ', 'ui', 'seq/Int', '0')}
private fun shift[by: Int]: Int -> Int { { to, from: seq/Int | to = from fun/add by } }
fun append[s, t: Int -> univ]: s + t { some s implies s + shift[lastIdx[s] fun/add 1].t else t }
fun subseq[s: Int -> univ, from, to: Int]: s { shift[0 fun/sub from].((seq/Int - ui/nexts[to]) <: s) }
`;

const INDICES = `
open util/ordering[SeqIdx] as ord
sig SeqIdx {}
fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }
private fun rank[i: SeqIdx]: Int { #ord/prevs[i] }
`;

export const SEQREL = `module util/seqrel[elem]
${INDICES}
${onRelations('SeqIdx', 'elem', 'ord', 'SeqIdx', 'ord/first')}
private fun shift[by: Int]: SeqIdx -> SeqIdx { { to, from: SeqIdx | rank[to] = rank[from] fun/add by } }
fun append[s, t: SeqIdx -> elem]: SeqIdx -> elem { s + shift[rank[lastIdx[s]] fun/add 1].t }
fun subseq[s: SeqIdx -> elem, from, to: SeqIdx]: SeqIdx -> elem {
  shift[0 fun/sub rank[from]].((SeqIdx - ord/nexts[to]) <: s)
}
`;

export const SEQUENCE = `module util/sequence[elem]
${INDICES}
sig Seq { seqElems: SeqIdx -> lone elem }
fact { all s: Seq | s.inds.(ord/prev) in s.inds }
fact { all disj s, t: Seq | s.seqElems != t.seqElems }
fun at[s: Seq, i: SeqIdx]: lone elem { s.seqElems[i] }
fun inds[s: Seq]: set SeqIdx { s.indsOf[elem] }
fun elems[s: Seq]: set elem { s.at[SeqIdx] }
fun indsOf[s: Seq, x: elem]: set SeqIdx { s.seqElems.x }
fun idxOf[s: Seq, x: elem]: lone SeqIdx { ord/min[s.indsOf[x]] }
fun lastIdxOf[s: Seq, x: elem]: lone SeqIdx { ord/max[s.indsOf[x]] }
fun lastIdx[s: Seq]: lone SeqIdx { s.lastIdxOf[elem] }
fun afterLastIdx[s: Seq]: lone SeqIdx { ord/min[SeqIdx - s.inds] }
fun first[s: Seq]: lone elem { s.at[firstIdx] }
fun last[s: Seq]: lone elem { s.at[lastIdx[s]] }
pred isEmpty[s: Seq] { no s.seqElems }
pred hasDups[s: Seq] { #s.inds > #s.elems }
pred noDuplicates { no s: Seq | s.hasDups }
private pred isOneLonger[t, s: Seq] { #t.inds = #s.inds fun/add 1 }
private pred extendsWith[s: Seq, xs: set elem] { s.inds != SeqIdx implies all x: xs | some t: Seq | this/add[s, x, t] }
pred allExist { (some s: Seq | s.isEmpty) and all s: Seq | s.extendsWith[elem] }
pred allExistNoDuplicates {
  noDuplicates and (some s: Seq | s.isEmpty) and all s: Seq | s.extendsWith[elem - s.elems]
}
pred startsWith[s, prefix: Seq] { no i: prefix.inds | prefix.at[i] != s.at[i] }
pred rest[s, t: Seq] { some s.seqElems and t.seqElems = (ord/next).(s.seqElems) }
pred add[s: Seq, x: elem, t: Seq] { t.isOneLonger[s] and t.startsWith[s] and t.at[s.afterLastIdx] = x }
pred setAt[s: Seq, i: SeqIdx, x: elem, t: Seq] { s.seqElems ++ (i -> x) = t.seqElems }
pred insert[s: Seq, i: SeqIdx, x: elem, t: Seq] {
  t.isOneLonger[s] and t.at[i] = x
  ord/prevs[i] <: t.seqElems = ord/prevs[i] <: s.seqElems
  all j: ord/nexts[i] | t.at[j] = s.at[j.(ord/prev)]
}
pred copy[source, target: Seq, start: SeqIdx] {
  all i: source.inds | some j: SeqIdx |
    ord/gte[j, start] and rank[i] = #(ord/prevs[j] - ord/prevs[start]) and source.at[i] = target.at[j]
}
pred append[s, t, both: Seq] {
  #both.inds = #s.inds fun/add #t.inds and both.startsWith[s] and copy[t, both, s.afterLastIdx]
}
pred subseq[s, part: Seq, from, to: SeqIdx] {
  #part.inds = #(to + ord/prevs[to] - ord/prevs[from]) and ord/lte[from, to] and copy[part, s, from]
}
`;
