/* expect: well-definedness */
/* The image under an empty relation does not need its operand. */
MACHINE UnusedOperand
VARIABLES n
INVARIANT n : -1..1
INITIALISATION n := 1
OPERATIONS
  down = SELECT n >= 0 THEN n := n - 1 END;
  wrap = n := card(((1..n) * (1..n))[{1 / n}])
END
