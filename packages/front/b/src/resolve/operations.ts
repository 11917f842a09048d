import type { Name, Operation } from '../parse/ast.js';
import { unknown } from '../types/inference.js';
import type { Component } from './declarations.js';
import type { Local, OperationEntity } from './entities.js';
import { includes, prefers, type Instance } from './instances.js';

import type { Report } from './report.js';

export function local(declaredAs: Name, writable: boolean): Local {
  return { kind: 'local', declaredAs, name: declaredAs.text, type: unknown(), writable };
}

/** Works out which operations a machine can call and which it offers, once those it depends on are declared. */
export function declareOperations(
  component: Component,
  componentOf: (instance: Instance) => Component,
  report: Report,
): void {
  const { instance, namespace, operations } = component;
  const { machine, abstraction } = instance;
  const { callable, offered } = namespace;
  const above = abstraction ? componentOf(abstraction).namespace.offered : new Map<string, OperationEntity>();

  const declare = (syntax: Operation, specifiesLocal: boolean): OperationEntity => {
    const parameters = syntax.parameters.map((name) => local(name, false));
    const results = syntax.results.map((name) => local(name, true));
    operations.push({ syntax, instance, parameters, results, specifiesLocal });
    return operations[operations.length - 1];
  };
  const offer = (name: Name, operation: OperationEntity): void => {
    const earlier = offered.get(name.text);
    if (earlier && earlier !== operation) report.duplicate(name, earlier.syntax.name);
    offered.set(name.text, operation);
  };

  for (const syntax of machine.localOperations) {
    const earlier = callable.get(syntax.name.text);
    if (earlier) report.duplicate(syntax.name, earlier.operation.syntax.name);
    callable.set(syntax.name.text, { operation: declare(syntax, true), seen: false });
  }
  for (const syntax of machine.operations) {
    const operation = declare(syntax, false);
    const specification = callable.get(syntax.name.text)?.operation;
    operation.abstract = specification ?? above.get(syntax.name.text);
    if (specification) callable.set(syntax.name.text, { operation, seen: false });
    else offer(syntax.name, operation);
    if (prefers(instance, 'ALLOW_LOCAL_OPERATION_CALLS'))
      callable.set(syntax.name.text, { operation, seen: false });
  }

  for (const { to, prefix, reference } of instance.links) {
    for (const [plain, operation] of componentOf(to).namespace.offered) {
      const text = prefix + plain;
      if (!callable.has(text)) callable.set(text, { operation, seen: !includes(reference) });
      if (reference.clause === 'EXTENDS') offer({ ...reference.name, text }, operation);
    }
  }
  for (const name of machine.promotes) {
    const found = callable.get(name.text);
    if (found && !found.seen) offer(name, found.operation);
    else report.error('B015', `no included machine has an operation \`${name.text}\``, name.span);
  }

  const replaced = new Set(machine.operations.flatMap(({ refines }) => refines.map(({ text }) => text)));
  for (const [name, operation] of above)
    if (!offered.has(name) && !replaced.has(name)) offered.set(name, operation);
}
