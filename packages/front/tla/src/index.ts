import { Refusal, refuse, type ReadOptions, type Reader, type Reading, type Source } from '@viab/ir';
import { findFile, readSource } from '@viab/syntax';
import { lower } from './lower/model.js';
import type { Knowledge } from './lower/round.js';
import {
  emptyConfig,
  hasConfig,
  parseAssignment,
  parseConfig,
  type Config,
  type ConfigValue,
} from './parse/config.js';
import { applyAssignments } from './resolve/configure.js';
import { ModuleFiles } from './resolve/files.js';
import { resolveProgram } from './resolve/modules.js';
import { defaultSections, specify, type Specification } from './resolve/specification.js';
import { viewOf } from './view.js';

export const read: Reader = (path, options) => {
  const source = readSource(path);
  try {
    return translateModule(source, options);
  } catch (cause) {
    if (!(cause instanceof RangeError && /call stack/.test(cause.message))) throw cause;
    return refuse('V002', 'the text is nested too deeply', { source, start: 0, end: 0 });
  }
};

function translateModule(source: Source, options: ReadOptions): Reading {
  const files = new ModuleFiles(source, options.searchPath ?? []);
  try {
    const reading = translateProgram(source, files, options);
    if (!files.untranslated || reading.model.variables.length > 0) return reading;
  } catch (cause) {
    const isMissingName = cause instanceof Refusal && ['T011', 'T021'].includes(cause.diagnostics[0].code);
    if (!files.untranslated || !isMissingName) throw cause;
  }
  const help =
    'run the PlusCal translator first: java -cp tla2tools.jar pcal.trans ' + files.untranslated.source.path;
  return refuse('T015', 'this PlusCal algorithm has no translation', files.untranslated, help);
}

function translateProgram(source: Source, files: ModuleFiles, options: ReadOptions): Reading {
  const configPath =
    options.config ??
    findFile([source.path.replace(/(\.tla)?$/i, '.cfg')]) ??
    (hasConfig(source) ? source.path : undefined);
  const config = configPath === undefined ? emptyConfig() : parseConfig(readSource(configPath));
  for (const [name, value] of Object.entries(options.defines ?? {})) {
    config.assignments.push(parseAssignment({ path: `-D ${name}`, text: `${name} = ${value}` }));
  }
  const program = resolveProgram(files, new Set(config.assignments.map(({ name }) => name.text)));
  const warnings = applyAssignments(program, config.assignments);
  if (configPath === undefined) warnings.push(...defaultSections(program, config));
  const spec = specify(program, config);
  warnings.push(...spec.warnings);
  const lowered = lower(
    spec,
    knowledgeOf(spec, config, files, options),
    options.selection?.temporal !== false,
  );
  warnings.push(...lowered.cx.round.conclude());
  return { model: lowered.model, view: viewOf(lowered, spec.named('ALIAS')[0]?.term), diagnostics: warnings };
}

function knowledgeOf(
  { program, behaviour }: Specification,
  config: Config,
  files: ModuleFiles,
  options: ReadOptions,
): Knowledge {
  const leaves = (value: ConfigValue): ConfigValue[] =>
    value.kind === 'set' ? value.items.flatMap(leaves) : [value];
  const values = config.assignments.flatMap((assignment) =>
    'value' in assignment ? leaves(assignment.value) : [],
  );
  const modelValues = values.flatMap((value) => (value.kind === 'modelValue' ? [value.name] : []));
  const strings = values.flatMap((value) =>
    value.kind === 'literal' && typeof value.value === 'string' ? [value.value] : [],
  );
  // TLC numbers words as it meets them: the configuration's values, then all identifiers, then the strings.
  const words = new Set([...modelValues, ...strings, ...files.words, ...program.strings]);
  return {
    variables: behaviour ? program.variables : [],
    modelValues: [...new Set(modelValues)],
    wordOrder: new Map([...words].map((word, i) => [word, i])),
    strings: new Set([...strings, ...program.strings]),
    sorts: new Map(),
    origins: new Map(),
    checksDeadlock: config.checkDeadlock && options.selection?.deadlock !== false,
    checksAssertions: options.selection?.assertions !== false,
  };
}
