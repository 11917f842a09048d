import { basename } from 'node:path';
import { Refusal, locate, type ReadOptions } from '@viab/ir';
import { expect, test } from 'vitest';
import { checkText } from './check.js';

function refusal(text: string, options?: ReadOptions, files?: Record<string, string>) {
  try {
    checkText(text, options, files);
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const [{ code, message, span, help }] = cause.diagnostics;
    const { file, line, column } = locate(span!);
    return { code, message, help, at: `${basename(file)}:${line}:${column}` };
  }
  throw new Error('it was accepted');
}

// The place is marked with ‸.
test.each([
  ['P001', 'never closed', 'init { skip } ‸/* open'],
  ['P001', 'never closed', 'init { printf(‸"open) }'],
  ['P001', 'unexpected character', 'init { ‸$ }'],
  ['P001', 'not a decimal number', 'init { ‸0x10 }'],
  ['P002', 'no `#endif`', '#‸if 1\ninit { skip }'],
  ['P002', 'no `#if`', '#‸endif'],
  ['P002', 'cannot follow', '#if 0\n#else\n#‸elif 1\n#endif'],
  ['P002', 'divides by zero', '#‸if 1 / 0\n#endif'],
  ['P002', 'incomplete', '#‸if 1 +\n#endif'],
  ['P002', 'too big', '#‸error too big'],
  ['P002', 'no directive', '#‸import x'],
  ['P003', 'cannot find', '#include ‸"absent.h"'],
  ['P003', 'includes itself', '#include ‸"model.pml"'],
  ['P004', 'takes 2 arguments', '#define F(a, b) a\ninit { ‸F(1) }'],
  ['P004', 'never closed', '#define F(a) a\ninit { ‸F(1 }'],
  ['P004', 'takes 1 arguments', 'inline f(a) { a++ } init { ‸f() }'],
  ['P006', 'calls itself', 'inline f() { g() } inline g() { ‸f() } init { f() }'],
  ['P006', 'malformed', '‸inline f { skip }'],
  ['P007', 'embedded C', 'init { ‸c_code { x = 1; } }'],
  ['P007', 'embedded C', '‸c_decl { \\#include "x.h" }'],
  ['P008', 'D_proctype', 'active D_proctype ‸p() { skip }'],
  ['P008', 'part of an expression', 'proctype p() { skip } init { ‸run p() > 0 }'],
  ['P009', 'unexpected', 'byte x; init { x = 1 ‸x = 2 }'],
  ['P010', 'not declared', 'init { ‸x = 1 } byte x'],
  ['P010', 'not declared', '#define A B\n#define B A\ninit { ‸A }'],
  ['P010', 'not declared', 'init { { byte x }; ‸x++ }'],
  ['P010', 'no field', 'typedef T { byte a }; T t; init { t.‸b = 1 }'],
  ['P010', 'no label', 'init { goto ‸away }'],
  ['P010', 'no label', 'active proctype p() { skip } ltl { <> ‸p@away }'],
  ['P010', 'no proctype', 'init { ‸run p() }'],
  ['P011', 'declared twice', 'byte x; init { byte ‸x }'],
  ['P011', 'declared twice', 'init { a: skip; ‸a: skip }'],
  ['P011', 'declared twice', 'active proctype p() { skip } proctype ‸p() { skip }'],
  ['P012', 'no process', '‸proctype p() { skip }'],
  ['P012', 'no process', '‸'],
  ['P012', 'more than 255', '‸active [255] proctype p() { skip } init { skip }'],
  ['P013', 'needs an index', 'byte a[2]; init { ‸a = 1 }'],
  ['P013', 'not an array', 'byte a; init { ‸a[0] = 1 }'],
  ['P013', 'is a structure', 'typedef T { byte a }; T s, t; init { ‸s = t }'],
  ['P013', 'not a channel', 'byte c; init { ‸c!1 }'],
  ['P013', 'not a variable', 'mtype = { a }; init { ‸a = 1 }'],
  ['P013', 'must be a constant', 'byte a[‸0]; init { skip }'],
  ['P013', 'needs a width', 'unsigned ‸u; init { skip }'],
  ['P013', 'contain itself', 'typedef T { T ‸next }; init { skip }'],
  ['P013', 'takes 1 values', 'proctype p(byte x) { skip } init { ‸run p() }'],
  ['P013', 'outside a process', 'init { skip } ltl { [] (‸_pid == 0) }'],
  ['P014', 'in no loop', 'init { ‸break }'],
  ['P014', 'more than one `else`', 'init { if :: else :: ‸else fi }'],
  ['P014', 'enter or leave', 'init { d_step { skip; ‸goto out }; out: skip }'],
  ['P014', 'no statement in it', 'init { a: ‸goto b; b: goto a }'],
  ['P014', 'inside `d_step`', 'proctype p() { skip } init { d_step { ‸run p() } }'],
  ['P014', 'before the first statement', 'init { skip; chan ‸c = [1] of { bit } }'],
  ['P015', 'plain sends', 'byte x; init { skip } trace { ‸x == 1 }'],
  ['P015', 'cannot change', 'byte x; init { skip } never { ‸x = 1 }'],
])('%s %s: %j', (code, message, marked) => {
  const before = marked.split('‸')[0].split('\n');
  const at = `model.pml:${before.length}:${before.at(-1)!.length + 1}`;
  expect(refusal(marked.replace('‸', ''))).toMatchObject({
    code,
    at,
    message: expect.stringContaining(message),
  });
});

test('an error in an included file is placed in that file', () => {
  expect(
    refusal('#include "sub/a.h"', {}, { 'sub/a.h': '#include "b.h"', 'sub/b.h': '\ninit { y++ }' }).at,
  ).toBe('b.h:2:8');
});

test('a recursive macro is named as the cause', () => {
  expect(refusal('#define f(x) f(x)\ninit { f(1) }').help).toContain('recursive');
});

test('macros that multiply are stopped', () => {
  const macros = Array.from({ length: 40 }, (_, i) => `#define M${i + 1} M${i} + M${i}`);
  expect(refusal(`${macros.join('\n')}\ninit { M40 }`).code).toBe('P005');
});

test('deep nesting is refused', () => {
  expect(refusal(`init { ${'('.repeat(50_000)}1${')'.repeat(50_000)} }`).code).toBe('V002');
});
