// Meta signatures: `S$` is an atom for the signature S, and `S$f` one for its field f.
import type { File, Signature } from '../parse/ast.js';
import { parseFile } from '../parse/file.js';
import type { Sig, Type } from './entities.js';

const META_ROOTS = ['$sig', '$field'];

const isMetaRoot = (sig?: Sig): boolean => !!sig && META_ROOTS.includes(sig.name);

/** The meta atoms that a set may hold, if it holds nothing else. */
export function metaAtomsIn(type: Type): Sig[] | undefined {
  if (!type.every(([sig]) => isMetaRoot(sig) || isMetaRoot(sig.parent))) return undefined;
  return type.flatMap(([sig]) => (isMetaRoot(sig) ? sig.children : [sig]));
}

/** Written as Alloy, for the signatures of one file. */
export function metaSignatures({ signatures, span }: File): Signature[] {
  const sum = (names: readonly string[]): string => names.join(' + ') || 'none';
  const parentOf = ({ relation, parents }: Signature): Signature | undefined =>
    signatures.find(
      ({ name }) => relation === 'extends' && name.text === parents[0].text.replace(/^this\//, ''),
    );
  const fieldsOf = ({ name, fields }: Signature): string[] =>
    fields.flatMap(({ names }) => names.map(({ text }) => `${name.text}$${text}`));
  const subfieldsOf = (sig: Signature, above: readonly Signature[] = []): string[] =>
    above.includes(sig)
      ? []
      : [
          ...fieldsOf(sig),
          ...signatures
            .filter((one) => parentOf(one) === sig)
            .flatMap((child) => subfieldsOf(child, [...above, sig])),
        ];
  const value = (isVariable: boolean, text: string): string => `${isVariable ? 'var ' : ''}value = ${text}`;

  const lines = signatures.flatMap((sig) => {
    const [name, parent] = [sig.name.text, parentOf(sig)];
    return [
      `one sig ${name}$ extends $sig { ${value(sig.qualifiers.has('var'), `this/${name}`)}, fields = ${sum(fieldsOf(sig))},`,
      `  subfields = ${sum(subfieldsOf(sig))}, parent = ${parent ? `${parent.name.text}$` : 'none'} }`,
      ...sig.fields.flatMap(({ names, isVariable }) =>
        names.map(
          ({ text }) =>
            `one sig ${name}$${text} extends $field { ${value(isVariable, `(this/${name} <: @${text})`)} }`,
        ),
      ),
    ];
  });
  const roots = META_ROOTS.filter((root) => lines.some((line) => line.includes(`extends ${root}`)));
  const text = [...roots.map((root) => `abstract sig ${root} {}`), ...lines].join('\n');
  return parseFile({ path: `${span.source.path} (meta signatures)`, text }).signatures;
}
