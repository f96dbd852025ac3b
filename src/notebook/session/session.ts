/**
 * Runs cells by tslab's converter and executor. Jupyter, the runner, the grader and the live page
 * all come through here, so a cell means the same in each.
 */
import { dropOutputs, outputsShown, type Bundle } from "../../display/output.js";
import { watchCall } from "../../display/progress.js";
import { contentBundle, isMatrix } from "../../display/show-table.js";
import { audience } from "../../numerics/contract.js";
import { tslab } from "../typescript.js";
import { describeDiagnostics, describeError, scriptName } from "./failure.js";
import type { Failure, RanCell } from "./failure.js";
import type { Language } from "./help.js";
import { RUNTIME } from "./marks.js";
import { awaitsAtTopLevel, finishOutput, prepareSource, withoutExports } from "./rewrite.js";
import type { Converted, Converter, Diagnostic, Executor, Tslab } from "./tslab-types.js";
import type { SharedUse } from "./variables.js";

/** What a session needs of the place that it runs in. */
export interface Host {
  folder: string;
  /** Values as `console.log` words them. */
  format(...values: unknown[]): string;
  /** Hears when the compiler is done and a cell's own code starts. */
  onStart?(): void;
}

/** How a cell ended: with an error, with the value of its last expression, or with neither. */
export interface Ending {
  failure?: Failure;
  value?: Bundle;
}

/** A larger matrix is no use as a table. */
const MOST_ENTRIES = 2500;

class Interruption extends Error {
  override name = "Interrupted";
}

async function* itemsUntil<T>(items: AsyncIterable<T>, signal: AbortSignal): AsyncGenerator<T> {
  for await (const item of items) {
    signal.throwIfAborted();
    yield item;
  }
}

/** The variables of the cells that have run, and the means to run more. */
export class Session {
  /** The cells' top-level variables. */
  readonly variables: Record<string, unknown> = {};
  private readonly tslab = tslab() as Tslab;
  private readonly converter = this.tslab.createConverter({ isBrowser: false });
  private readonly executor: Executor;
  private readonly cells: RanCell[] = [];
  private readonly use: SharedUse = { read: new Set(), assigned: new Set(), linked: new Set() };
  private readonly runtime;
  private sideOutputs: object[] = [];
  private stop = new AbortController();
  private running?: Ending & { valueName?: string };

  constructor(private readonly host: Host) {
    this.runtime = {
      variables: this.variables,
      line: 0,
      share: (_: object, name: string, { get, value }: PropertyDescriptor): void => {
        const plain = { writable: true, enumerable: true, configurable: true };
        Object.defineProperty(this.variables, name, { ...plain, value: get ? get() : value });
      },
      link: (name: string, get: () => unknown, set: (value: unknown) => void): void => {
        Object.defineProperty(this.variables, name, {
          get,
          set,
          enumerable: true,
          configurable: true,
        });
      },
      unlessInterrupted: async (awaited: unknown): Promise<unknown> => {
        const { signal } = this.stop;
        try {
          return await awaited;
        } finally {
          signal.throwIfAborted();
        }
      },
      untilInterrupted: (items: AsyncIterable<unknown>) => itemsUntil(items, this.stop.signal),
      passInterrupt: (caught: unknown): void => {
        if (caught instanceof Interruption) throw caught;
      },
    };
    Object.assign(globalThis, { [RUNTIME]: this.runtime });
    Object.assign(audience, { watch: watchCall, signal: this.stop.signal });
    // The cell's own frames come after all of the library's.
    Error.stackTraceLimit = 100;

    const node = { ...this.converter, convert: this.compile.bind(this) };
    let browser: Converter | undefined;
    const forBrowser = (): Converter =>
      (browser ??= this.tslab.createConverter({ isBrowser: true }));
    const converters = {
      node,
      get browser() {
        return forBrowser();
      },
    };
    // tslab reports an error as one value, and a diagnostic as a format with its parts.
    const error = (...parts: unknown[]): void =>
      void this.fail(parts.length === 1 ? parts[0] : new Error(host.format(...parts)));
    this.executor = this.tslab.createExecutor(host.folder, converters, { log() {}, error });
  }

  /** Runs a cell to its end. It also waits for plots that the cell forgot to await. */
  async execute(source: string): Promise<Ending> {
    const ending = (this.running = {} as NonNullable<Session["running"]>);
    this.runtime.line = 0;
    audience.printed.clear(); // A cell that is run again shows its warnings again.
    try {
      await this.executor.execute(source);
      await outputsShown(this.stop.signal);
      // Rejections that nobody heeds are reported only between turns of the event loop.
      await new Promise((resolve) => setTimeout(resolve));
      const value = ending.valueName && this.variables[ending.valueName];
      if (!ending.failure && value !== undefined && value !== null) ending.value = this.show(value);
    } catch (error) {
      this.fail(error);
    }
    if (ending.valueName) this.variables[ending.valueName] = undefined;
    this.running = undefined;
    return { failure: ending.failure, value: ending.value };
  }

  /** Fails the running cell, and says whether there was one. Its first error counts. */
  fail(error: unknown): boolean {
    if (!this.running) return false;
    // Node's own interrupt of a cell that has not yet awaited anything.
    const stopped = Object(error).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    if (stopped) this.interrupt();
    else
      this.running.failure ??= describeError(
        error,
        this.cells,
        this.runtime.line,
        this.host.format,
      );
    return true;
  }

  /** Ends the running cell where it waits, and every solve with it. */
  interrupt(): void {
    const [stop, reason] = [this.stop, new Interruption("The cell was stopped.")];
    this.fail(reason);
    this.stop = new AbortController();
    audience.signal = this.stop.signal;
    stop.abort(reason);
    dropOutputs();
    this.executor.interrupt();
  }

  /** Help and completion after the cells that have run, or after those with these declarations. */
  language(declarations?: string): Language {
    const { converter, executor } = this;
    const given = declarations !== undefined;
    return {
      describe: (...place) => {
        const info = given ? converter.inspect(declarations, ...place) : executor.inspect(...place);
        return info && this.tslab.printQuickInfo(info);
      },
      complete: (...place) =>
        given ? converter.complete(declarations, ...place) : executor.complete(...place),
    };
  }

  /** Checks a cell without running it. One with errors declares nothing new. */
  check(declarations: string, source: string): { diagnostics: Diagnostic[]; declarations: string } {
    const { diagnostics, declOutput = declarations } = this.convert(declarations, source);
    return { diagnostics, declarations: declOutput };
  }

  /** Whether a console may run what has been typed so far. */
  isComplete(source: string): { completed: boolean; indent?: string } {
    return this.tslab.isCompleteCode(source);
  }

  private convert(declarations: string, source: string): Converted {
    const converted = this.converter.convert(declarations, withoutExports(source));
    this.sideOutputs.push(...(converted.sideOutputs ?? []));
    return converted;
  }

  private compile(declarations: string, source: string): Converted {
    const converted = this.convert(declarations, prepareSource(source));
    if (converted.diagnostics.length > 0) {
      // Our marks have moved the columns.
      const { diagnostics } = this.convert(declarations, source);
      const found = diagnostics.length > 0 ? diagnostics : converted.diagnostics;
      this.running!.failure = describeDiagnostics(found, source);
      return converted;
    }
    const output = finishOutput(converted.output ?? "", this.use);
    const name = scriptName(this.cells.push({ source, output }) - 1);
    this.running!.valueName = converted.lastExpressionVar;
    this.host.onStart?.();
    return {
      ...converted,
      output: `${output}\n//# sourceURL=${name}`,
      hasToplevelAwait: converted.hasToplevelAwait || awaitsAtTopLevel(source),
      sideOutputs: this.sideOutputs.splice(0),
    };
  }

  private show(value: unknown): Bundle {
    const entries = isMatrix(value) ? value.rows * value.columns : 0;
    if (isMatrix(value) && entries > 0 && entries <= MOST_ENTRIES) return contentBundle(value);
    return { "text/plain": this.host.format(value) };
  }
}
