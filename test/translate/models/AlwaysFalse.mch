/* expect: assertion */
/* There is no variable, and the assertion is a constant. */
MACHINE AlwaysFalse
ASSERTIONS 1 + 1 = 3
END
