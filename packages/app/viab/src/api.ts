// The types of the library. They name nothing inside viab, so that they can be published as they are.

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly help?: string;
  readonly related?: readonly Pick<Diagnostic, 'message' | 'file' | 'line' | 'column'>[];
}

/** As the options of the command line with like names. */
export interface LoadOptions {
  /** The language, where the extension does not tell it. */
  readonly from?: string;
  readonly config?: string;
  readonly searchPath?: readonly string[];
  readonly maxInt?: bigint;
  readonly minInt?: bigint;
  readonly setSize?: number;
  readonly init?: string;
  readonly defines?: Readonly<Record<string, string>>;
  readonly ltl?: readonly string[];
  readonly ctl?: readonly string[];
  readonly property?: string;
  readonly weakFairness?: boolean;
  readonly nonProgress?: boolean;
  /** `false` leaves that kind of property out. */
  readonly selection?: Readonly<
    Partial<Record<'deadlock' | 'invariant' | 'assertions' | 'goal' | 'temporal', boolean>>
  >;
}

/** A model that `load` has read. */
export interface Specification {
  readonly name: string;
  readonly language: string;
  readonly warnings: readonly Diagnostic[];
}

export interface CheckOptions {
  /** `explicit`, the built-in checker, unless given. */
  readonly engine?: 'explicit' | 'tlc';
  /** Past either limit the verdict is `incomplete`. */
  readonly maxStates?: number;
  readonly timeLimitSeconds?: number;
  readonly workers?: number;
  /** TLC's heap, such as `8g`. */
  readonly heap?: string;
  readonly tlcJar?: string;
  readonly onProgress?: (
    progress: Readonly<Record<'states' | 'transitions' | 'waiting' | 'depth', number>>,
  ) => void;
}

/** A state with the step that led to it, in the source's own names and notation. */
export interface TraceEntry {
  readonly operation?: string;
  readonly parameters?: Readonly<Record<string, string>>;
  readonly results?: Readonly<Record<string, string>>;
  readonly detail?: string;
  /** The statements that a step of processes runs. */
  readonly events?: readonly {
    readonly process: string;
    readonly location: string;
    readonly statement: string;
    readonly output?: string;
    readonly message?: {
      readonly direction: 'send' | 'receive';
      readonly channel: string;
      readonly text: string;
    };
  }[];
  readonly state: Readonly<Record<string, string>>;
}

/** The answer to one Alloy command. */
export interface Check {
  readonly name: string;
  readonly result: 'sat' | 'unsat' | 'unknown';
  readonly expected?: 'sat' | 'unsat';
  readonly bounds?: readonly string[];
  readonly instance?: Readonly<Record<string, string>>;
}

/** What `--json` prints. */
export interface Report {
  readonly verdict:
    | 'ok'
    | 'invariant'
    | 'deadlock'
    | 'assertion'
    | 'temporal'
    | 'well-definedness'
    | 'assumption'
    | 'goal'
    | 'incomplete'
    | 'error';
  /** The name of the property that was violated. */
  readonly violated?: string;
  readonly states?: number;
  readonly transitions?: number;
  readonly bounds?: readonly string[];
  /** How the source was understood as a machine, where it does not say so itself. */
  readonly structure?: readonly string[];
  readonly trace?: readonly TraceEntry[];
  /** In a lasso, the index of the earlier entry whose state the last one equals; the last index if it repeats. */
  readonly loop?: number;
  /** Of a replay: how many steps of the trace the model followed. */
  readonly steps?: number;
  readonly checks?: readonly Check[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Translation {
  readonly files: readonly { readonly name: string; readonly text: string }[];
  /** The names of the files to check. */
  readonly entries: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}
