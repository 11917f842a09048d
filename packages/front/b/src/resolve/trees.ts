import type { Definition } from '../parse/ast.js';
import { parseDefinitionFile } from '../parse/definitions.js';
import { LIBRARY, local } from './library.js';

// B's operators on trees. A tree is a function from branches, which are sequences of positions, to labels. Each
// name ends with its number of arguments, which also keeps these clear of a machine's own `left` or `top`.
const TEXT = `DEFINITIONS
  @isTree(t, S) ==
    t : FIN(seq(NATURAL1) * S) & card(dom(t)) = card(t) & [] : dom(t) &
    !@n.(@n : dom(t) - {[]} => front(@n) : dom(t) & (last(@n) > 1 => front(@n) <- last(@n) - 1 : dom(t)));
  @tree1(S) == {@t | @isTree(@t, S)};
  @btree1(S) == {@t | @isTree(@t, S) & !@b.(@b : dom(@t) => @arity2(@t, @b) : {0, 2})};
  @node(t, n) == id(dom(t))(n);
  @top1(t) == t([]);
  @const2(x, q) == {[] |-> x} \\/ {(@k, @c, @w).@k : dom(q) & @c |-> @w : q(@k) | (@k -> @c) |-> @w};
  @bin1(x) == {[] |-> x};
  @bin3(l, x, r) == @const2(x, [l, r]);
  @rank2(t, n) == last(@node(t, n));
  @father2(t, n) == front(@node(t, n));
  @son3(t, n, i) == @node(t, n <- i);
  @arity2(t, n) == LET @p BE @p = @node(t, n) IN card({@a | @a : dom(t) - {[]} & front(@a) = @p}) END;
  @under(m, n) == size(n) <= size(m) & m /|\\ size(n) = n;
  @subtree2(t, n) ==
    LET @r BE @r = @node(t, n) IN {(@m, @v).@m |-> @v : t & @under(@m, @r) | (@m \\|/ size(@r)) |-> @v} END;
  @sons1(t) == %@s.(@s : 1..@arity2(t, []) | @subtree2(t, [@s]));
  @left1(t) == @subtree2(t, [1]);
  @right1(t) == @subtree2(t, [2]);
  @sizet1(t) == card(t);
  @leftOf(m, n) == #@d.(@d : dom(m) /\\ dom(n) & m(@d) < n(@d) & m /|\\ (@d - 1) = n /|\\ (@d - 1));
  @listed(t, @before) ==
    {(@e, @l).@e |-> @l : t | card({@o | @o : dom(t) & (@o = @e or @before(@o, @e))}) |-> @l};
  @beforeInPrefix(m, n) == @under(n, m) or @leftOf(m, n);
  @beforeInPostfix(m, n) == @under(m, n) or @leftOf(m, n);
  @beforeInInfix(m, n) == @under(m, n <- 1) or @under(n, m <- 2) or @leftOf(m, n);
  @prefix1(t) == @listed(t, @beforeInPrefix);
  @postfix1(t) == @listed(t, @beforeInPostfix);
  @infix1(t) == @listed(t, @beforeInInfix);
  @mirror1(t) ==
    {(@f, @g).@f |-> @g : t | %@h.(@h : dom(@f) | @arity2(t, @f /|\\ (@h - 1)) + 1 - @f(@h)) |-> @g}`;

let definitions: Map<string, Definition> | undefined;

/** The tree operator of this name and number of arguments, or one of the definitions behind it. */
export function treeDefinition(name: string, count: number): Definition | undefined {
  const internal = name.startsWith('library ');
  if (!internal && !TEXT.includes(`@${name}${count}(`)) return undefined;
  definitions ??= new Map(
    (parseDefinitionFile({ path: `${LIBRARY}trees`, text: local(TEXT) }) as Definition[]).map((each) => [
      each.name.text,
      each,
    ]),
  );
  return definitions.get(internal ? name : `library ${name}${count}`);
}
