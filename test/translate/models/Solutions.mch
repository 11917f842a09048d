/* expect: ok 10 */
/* Each solution of the properties has states of its own. */
MACHINE Solutions
SETS PID
CONSTANTS size0, boss, limit, double
PROPERTIES size0 = 2 & boss : PID & limit : 1..size0 & double = %k.(k : NATURAL | 2 * k + limit - limit)
VARIABLES n
INVARIANT double(n) <= 2 * limit
INITIALISATION n := 0
OPERATIONS step = n := (n + 1) mod (limit + 1)
END
