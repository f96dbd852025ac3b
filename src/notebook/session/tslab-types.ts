/** What we use of tslab 1.0.22. Its own declarations are for a compiler that we don't import. */
import type { QuickInfo } from "typescript";

/** A place in a cell. All three count from 0. */
export interface Position {
  offset: number;
  line: number;
  character: number;
}

/** A complaint of the compiler's. */
export interface Diagnostic {
  start: Position;
  end: Position;
  messageText: string;
  /** Of an imported file, where it is not about the cell. */
  fileName?: string;
}

/** A cell as JavaScript, and the declarations that it leaves for later cells. */
export interface Converted {
  diagnostics: Diagnostic[];
  output?: string;
  declOutput?: string;
  lastExpressionVar?: string;
  hasToplevelAwait?: boolean;
  /** Imported TypeScript files, each handed over once. */
  sideOutputs?: object[];
}

/** The words that may replace the text from `start` to `end`. */
export interface Completion {
  start: number;
  end: number;
  candidates: string[];
  original?: { isMemberCompletion: boolean; entries: { name: string; kind: string }[] };
}

/** Each call takes the declarations of the cells before. */
export interface Converter {
  convert(declarations: string, source: string): Converted;
  inspect(declarations: string, source: string, position: number): QuickInfo | undefined;
  complete(declarations: string, source: string, position: number): Completion;
  addModule(...args: unknown[]): Diagnostic[];
}

/** Runs cells, and keeps their declarations. */
export interface Executor {
  execute(source: string): Promise<boolean>;
  inspect(source: string, position: number): QuickInfo | undefined;
  complete(source: string, position: number): Completion;
  interrupt(): void;
}

/** The functions of tslab's converter.js, executor.js and inspect.js. */
export interface Tslab {
  createConverter(options: { isBrowser: boolean }): Converter;
  createExecutor(
    folder: string,
    converters: { node: Converter; browser: Converter },
    console: { log(...args: unknown[]): void; error(...args: unknown[]): void },
  ): Executor;
  isCompleteCode(source: string): { completed: boolean; indent?: string };
  printQuickInfo(info: QuickInfo): string;
}
