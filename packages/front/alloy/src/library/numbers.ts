// Orders, numbers and truth values.

export const ORDERING = `module util/ordering[exactly elem]
private one sig Order { least: set elem, successor: elem -> elem, later = ^successor } {
  pred/totalOrder[elem, least, successor]
}
fun first: one elem { Order.least }
fun last: one elem { elem - this/next.elem }
fun next: elem -> elem { Order.successor }
fun prev: elem -> elem { ~this/next }
fun nexts[x: elem]: set elem { x.(Order.later) }
fun prevs[x: elem]: set elem { Order.later.x }
pred lt[x, y: elem] { x in this/prevs[y] }
pred gt[x, y: elem] { x in this/nexts[y] }
pred lte[x, y: elem] { x = y or this/lt[x, y] }
pred gte[x, y: elem] { x = y or this/gt[x, y] }
fun smaller[x, y: elem]: elem { this/lt[x, y] implies x else y }
fun larger[x, y: elem]: elem { this/lt[x, y] implies y else x }
fun min[xs: set elem]: lone elem { xs - this/nexts[xs] }
fun max[xs: set elem]: lone elem { xs - this/prevs[xs] }
`;

export const INTEGER = `module util/integer
fun plus[m, n: Int]: Int { m fun/add n }
fun add[m, n: Int]: Int { m fun/add n }
fun minus[m, n: Int]: Int { m fun/sub n }
fun sub[m, n: Int]: Int { m fun/sub n }
fun mul[m, n: Int]: Int { m fun/mul n }
fun div[m, n: Int]: Int { m fun/div n }
fun rem[m, n: Int]: Int { m fun/rem n }
fun negate[n: Int]: Int { 0 fun/sub n }
fun signum[n: Int]: Int { n > 0 implies 1 else n < 0 implies -1 else 0 }
fun smaller[m, n: Int]: Int { m < n implies int[m] else int[n] }
fun larger[m, n: Int]: Int { m < n implies int[n] else int[m] }
pred eq[m, n: Int] { int[m] = int[n] }
pred lt[m, n: Int] { m < n }
pred gt[m, n: Int] { m > n }
pred lte[m, n: Int] { m <= n }
pred gte[m, n: Int] { m >= n }
pred zero[n: Int] { n = 0 }
pred pos[n: Int] { n > 0 }
pred neg[n: Int] { n < 0 }
pred nonpos[n: Int] { n <= 0 }
pred nonneg[n: Int] { n >= 0 }
fun min: one Int { fun/min }
fun max: one Int { fun/max }
fun next: Int -> Int { fun/next }
fun prev: Int -> Int { ~fun/next }
fun nexts[ns: Int]: set Int { { i: Int | some n: ns & Int | n < i } }
fun prevs[ns: Int]: set Int { { i: Int | some n: ns & Int | i < n } }
fun min[ns: set Int]: lone Int { ns - nexts[ns] }
fun max[ns: set Int]: lone Int { ns - prevs[ns] }
fun elem2int[x: univ, step: univ -> univ]: lone Int { #(^step.x) }
fun int2elem[i: Int, step: univ -> univ, xs: set univ]: lone xs { { x: xs | elem2int[x, step] = int[i] } }
`;

export const NATURAL = `module util/natural
private open util/ordering[Natural] as ord
sig Natural {}
one sig Zero in Natural {}
lone sig One in Natural {}
fact { ord/first in Zero and inc[ord/first] in One }
private fun rank[n: Natural]: Int { #ord/prevs[n] }
private fun area[m, n: Natural]: Int { #(ord/prevs[m] -> ord/prevs[n]) }
fun inc[n: Natural]: lone Natural { n.(ord/next) }
fun dec[n: Natural]: lone Natural { (ord/next).n }
fun add[m, n: Natural]: lone Natural { { k: Natural | rank[k] = rank[m] fun/add rank[n] } }
fun sub[m, n: Natural]: lone Natural { { k: Natural | rank[m] = rank[k] fun/add rank[n] } }
fun mul[m, n: Natural]: lone Natural { { k: Natural | rank[k] = area[m, n] } }
fun div[m, n: Natural]: lone Natural { { k: Natural | rank[m] = area[n, k] } }
pred lt[m, n: Natural] { ord/lt[m, n] }
pred gt[m, n: Natural] { ord/gt[m, n] }
pred lte[m, n: Natural] { ord/lte[m, n] }
pred gte[m, n: Natural] { ord/gte[m, n] }
fun min[ns: set Natural]: lone Natural { ord/min[ns] }
fun max[ns: set Natural]: lone Natural { ord/max[ns] }
`;

export const BOOLEAN = `module util/boolean
abstract sig Bool {}
one sig True, False extends Bool {}
private let truth[condition] { condition implies True else False }
pred isTrue[p: Bool] { False not in p }
pred isFalse[p: Bool] { True not in p }
fun Not[p: Bool]: Bool { Bool - p }
fun And[p, q: Bool]: Bool { truth[False not in p + q] }
fun Nand[p, q: Bool]: Bool { truth[False in p + q] }
fun Or[p, q: Bool]: Bool { truth[True in p + q] }
fun Nor[p, q: Bool]: Bool { truth[True not in p + q] }
fun Xor[p, q: Bool]: Bool { truth[p + q = Bool] }
`;

const loop = (turns: number): string => `let while${turns}[test, step, from, to] {
  some middle: Time {
    test[from] implies step[from, middle] else middle = from
    while${turns - 1}[test, step, middle, to]
  }
}`;

export const TIME = `module util/time
open util/ordering[Time]
sig Time {}
let dynamic[values] = values one -> Time
let dynamicSet[values] = values -> Time
let then[earlier, later, from, to] { some middle: Time | earlier[from, middle] and later[middle, to] }
let while0[test, step, from, to] { from = to and not test[from] }
${[1, 2, 3, 4, 5, 6, 7, 8, 9].map(loop).join('\n')}
let while = while3
`;
