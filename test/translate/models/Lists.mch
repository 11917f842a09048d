/* expect: goal */
MACHINE Lists
FREETYPES List = nil, cons((INTEGER <-> INTEGER) * List)
DEFINITIONS
  /*@definition */ length(l /*@type List */) == IF l = nil THEN 0 ELSE 1 + length(prj2(cons~(l))) END;
  GOAL == fib(length(list) + 3) = 8
CONSTANTS fib
PROPERTIES fib = %k.(k : NATURAL | IF k < 2 THEN k ELSE fib(k - 1) + fib(k - 2) END)
VARIABLES list
INVARIANT list : List
INITIALISATION list := nil
OPERATIONS
  one = list := cons([1] |-> list);
  two = list := cons({1} * {1, 2} |-> list)
END
