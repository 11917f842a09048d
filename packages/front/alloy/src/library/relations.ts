// Properties of relations and graphs.

export const RELATION = `module util/relation
fun dom[r: univ -> univ]: set r.univ { r.univ }
fun ran[r: univ -> univ]: set univ.r { univ.r }
pred total[r: univ -> univ, xs: set univ] { xs in dom[r] }
pred surjective[r: univ -> univ, ys: set univ] { ys in ran[r] }
pred functional[r: univ -> univ, xs: set univ] { all x: xs | lone r[x] }
pred injective[r: univ -> univ, ys: set univ] { functional[~r, ys] }
pred function[r: univ -> univ, xs: set univ] { total[r, xs] and functional[r, xs] }
pred bijective[r: univ -> univ, ys: set univ] { surjective[r, ys] and injective[r, ys] }
pred bijection[r: univ -> univ, xs, ys: set univ] { function[r, xs] and bijective[r, ys] }
pred reflexive[r: univ -> univ, xs: set univ] { all x: xs | x -> x in r }
pred irreflexive[r: univ -> univ] { no x: dom[r] | x -> x in r }
pred symmetric[r: univ -> univ] { r = ~r }
pred antisymmetric[r: univ -> univ] { all x: dom[r], y: r[x] | y -> x in r implies x = y }
pred transitive[r: univ -> univ] { no r.r - r }
pred acyclic[r: univ -> univ, xs: set univ] { irreflexive[xs <: ^r] }
pred complete[r: univ -> univ, xs: univ] { all disj x, y: xs | x -> y in r or y -> x in r }
pred preorder[r: univ -> univ, xs: set univ] { transitive[r] and reflexive[r, xs] }
pred equivalence[r: univ -> univ, xs: set univ] { symmetric[r] and preorder[r, xs] }
pred partialOrder[r: univ -> univ, xs: set univ] { antisymmetric[r] and preorder[r, xs] }
pred totalOrder[r: univ -> univ, xs: set univ] { complete[r, xs] and partialOrder[r, xs] }
`;

export const GRAPH = `module util/graph[node]
open util/relation as rel
fun roots[edges: node -> node]: set node { node - node.^edges }
fun leaves[edges: node -> node]: set node { roots[~edges] }
fun innerNodes[edges: node -> node]: set node { node & ^edges.node }
pred undirected[edges: node -> node] { rel/symmetric[edges] }
pred noSelfLoops[edges: node -> node] { rel/irreflexive[edges] }
pred rootedAt[edges: node -> node, root: node] { node - root in root.^edges }
pred stronglyConnected[edges: node -> node] { all start: node | rootedAt[edges, start] }
pred weaklyConnected[edges: node -> node] { stronglyConnected[edges + ~edges] }
pred ring[edges: node -> node] { rel/function[edges, node] and stronglyConnected[edges] }
pred dag[edges: node -> node] { rel/acyclic[edges, node] }
pred forest[edges: node -> node] { rel/injective[edges, node] and dag[edges] }
pred tree[edges: node -> node] { lone node - rel/ran[edges] and forest[edges] }
pred treeRootedAt[edges: node -> node, root: node] { rootedAt[edges, root] and forest[edges] }
`;

const [A, B, C] = ['(r.univ.univ)', '(univ.r.univ)', '(univ.(univ.r))'];
const onTriples = (name: string, result: string, body = result): string =>
  `fun ${name}[r: univ -> univ -> univ]: ${result} { ${body} }`;

export const TERNARY = `module util/ternary
${onTriples('dom', `set ${A}`, A)}
${onTriples('mid', `set ${B}`, B)}
${onTriples('ran', `set ${C}`, C)}
${onTriples('select12', 'r.univ')}
${onTriples('select23', 'univ.r')}
${onTriples('select13', `${A} -> ${C}`, `{ a: ${A}, c: univ.(a.r) }`)}
${onTriples('flip12', `${B} -> ${A} -> ${C}`, `{ b: ${B}, a: ${A}, c: r[a][b] }`)}
${onTriples('flip13', `${C} -> ${B} -> ${A}`, `{ c: ${C}, b: ${B}, a: r.c.b }`)}
${onTriples('flip23', `${A} -> ${C} -> ${B}`, `{ a: ${A}, c: ${C}, b: a.r.c }`)}
`;
