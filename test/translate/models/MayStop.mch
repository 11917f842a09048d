/* expect: deadlock */
MACHINE MayStop
DEFINITIONS VIAB_MAY_STOP == n = 1
VARIABLES n
INVARIANT n : 0..3
INITIALISATION n := 0
OPERATIONS
  finish = SELECT n = 0 THEN n := 1 END;
  stray = SELECT n : {0, 2} THEN n := max({2, n + 1}) END
END
