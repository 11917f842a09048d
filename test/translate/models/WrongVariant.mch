/* The payload of a literal of another variant is ill-defined, and no type error. expect: well-definedness */
MACHINE WrongVariant
FREETYPES Box = empty, full(INTEGER)
VARIABLES n
INVARIANT n : INTEGER & full~(empty) > n
INITIALISATION n := 0
OPERATIONS stay = skip
END
