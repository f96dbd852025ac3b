/**
 * The compiler as tslab gets it. tslab updates a "watch program" twice for each cell: first to list
 * the cell's names, and then to check it. TypeScript's own answers each update with a new program,
 * a new type checker and a map of all imports. Ours builds a program only when one is asked for.
 */
import type TypeScript from "typescript";
import type { CompilerHost, CompilerOptions, EmitResult, FileWatcher } from "typescript";
import type { Program, SourceFile } from "typescript";

type Compiler = typeof TypeScript;

/** What tslab uses of TypeScript's `BuilderProgram`. */
interface Builder extends Pick<Program, "getSourceFile" | "emit"> {
  getProgram(): Program;
  getAllDependencies(file: SourceFile): string[];
}

/** tslab's file system, in which a cell and the earlier cells' declarations are two files. */
interface WatchHost extends Omit<CompilerHost, "getSourceFile" | "getCanonicalFileName"> {
  rootFiles: string[];
  options: CompilerOptions;
  watchFile(name: string, onChange: () => void, interval: number): FileWatcher;
  setTimeout(callback: () => void): unknown;
  clearTimeout(timer: unknown): void;
  afterProgramCreate(builder: Builder): void;
}

/** What TypeScript 5.0 has, and does not declare. */
export interface Binder {
  bindSourceFile(file: SourceFile, options: CompilerOptions): void;
}
interface Importer extends SourceFile {
  resolvedModules?: Set<TypeScript.ResolvedModuleWithFailedLookupLocations>;
}

/** Milliseconds between looks at a file of which the system reports no changes. */
const POLLING_INTERVAL = 250;

const isLibrary = (file: string): boolean => file.endsWith(".d.ts");

/** `start`, and then the source files that it imports, directly or not. */
function importedSources(program: Program, start: SourceFile): SourceFile[] {
  const files = new Set<Importer>([start]);
  for (const file of files) {
    file.resolvedModules?.forEach(({ resolvedModule }) => {
      const imported = resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
      if (imported && !imported.isDeclarationFile) files.add(imported);
    });
  }
  return [...files];
}

/** What a library imports is looked up once. What the user imports may be written or installed later. */
function resolvers(ts: Compiler, host: WatchHost): Partial<CompilerHost> {
  const [folder, asItIs] = [host.getCurrentDirectory(), (name: string): string => name];
  const modules = ts.createModuleResolutionCache(folder, asItIs);
  const types = ts.createTypeReferenceDirectiveResolutionCache(folder, asItIs);
  return {
    getModuleResolutionCache: () => modules,
    hasInvalidatedResolutions: (file) => !isLibrary(file),
    resolveModuleNameLiterals: (names, file, _, options) =>
      names.map(({ text }) =>
        ts.resolveModuleName(text, file, options, host, isLibrary(file) ? modules : undefined),
      ),
    resolveTypeReferenceDirectiveReferences: (references, file, _, options) =>
      references.map((reference) => {
        const name = typeof reference === "string" ? reference : reference.fileName;
        return ts.resolveTypeReferenceDirective(name, file, options, host, undefined, types);
      }),
  };
}

class LazyWatch {
  private readonly parsed = new Map<string, SourceFile>();
  private readonly watchers = new Map<string, FileWatcher>();
  /** For each module that tslab has been handed, its text then and that of all it imports. */
  private readonly handed = new Map<string, string>();
  private readonly options: CompilerOptions;
  private readonly compilerHost: CompilerHost;
  private rootNames: string[];
  private latest?: Program;
  private timer?: unknown;

  constructor(
    private readonly ts: Compiler,
    private readonly host: WatchHost,
  ) {
    this.rootNames = host.rootFiles;
    // The packages under @types are listed once, and not for each cell.
    const types = ts.getAutomaticTypeDirectiveNames(host.options, host);
    this.options = { ...host.options, types };
    this.compilerHost = {
      ...host,
      ...resolvers(ts, host),
      getSourceFile: (name, how) => this.parse(name, how),
      getCanonicalFileName: (name) => name,
    };
    this.announce();
    // The libraries' declarations are read now, so that the first cell doesn't wait for them.
    this.build();
  }

  updateRootFileNames(names: string[]): void {
    this.rootNames = names;
    this.schedule();
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
  }

  /** tslab runs the timer itself, when it next needs the compiler. */
  private schedule(): void {
    if (this.timer) this.host.clearTimeout(this.timer);
    this.timer = this.host.setTimeout(() => this.announce());
  }

  private announce(): void {
    this.timer = undefined;
    // A watcher may be late, and loses a file that is deleted and written again, as git does.
    for (const [name, { text }] of this.parsed) {
      if (!isLibrary(name) && text !== this.host.readFile(name)) this.parsed.delete(name);
    }
    let program: Program | undefined;
    const getProgram = (): Program => (program ??= this.build());
    this.host.afterProgramCreate({
      getProgram,
      emit: (...given) => this.emit(getProgram(), ...given),
      getAllDependencies: (file) => importedSources(getProgram(), file).map((one) => one.fileName),
      // The binder finds a file's names, and needs no program.
      getSourceFile: (name) => {
        const file = this.parse(name);
        if (file) (this.ts as unknown as Binder).bindSourceFile(file, this.options);
        return file;
      },
    });
  }

  /**
   * tslab runs a module anew when it is handed its output again. It asks only for those that it knows
   * were edited, whose importers would keep the old values. So all that are due go with the cell.
   */
  private emit(program: Program, ...given: Parameters<Program["emit"]>): EmitResult {
    const [cell, write] = given;
    if (!cell || !this.host.rootFiles.includes(cell.fileName)) {
      return { emitSkipped: true, diagnostics: [] };
    }
    for (const file of importedSources(program, cell).slice(1)) {
      const texts = JSON.stringify(importedSources(program, file).map(({ text }) => text));
      // Without tslab's transformers, which spoil the tree of a file that ends with an expression.
      if (this.handed.get(file.fileName) !== texts) program.emit(file, write);
      this.handed.set(file.fileName, texts);
    }
    return program.emit(...given);
  }

  private build(): Program {
    const { rootNames, options, compilerHost: host, latest: oldProgram } = this;
    return (this.latest = this.ts.createProgram({ rootNames, options, host, oldProgram }));
  }

  private parse(
    name: string,
    how: TypeScript.ScriptTarget | TypeScript.CreateSourceFileOptions = this.options.target!,
  ): SourceFile | undefined {
    if (this.parsed.has(name)) return this.parsed.get(name);
    const text = this.host.readFile(name);
    if (text === undefined) return undefined;
    this.parsed.set(name, this.ts.createSourceFile(name, text, how));
    if (!this.watchers.has(name)) {
      this.watchers.set(
        name,
        this.host.watchFile(name, () => this.forget(name), POLLING_INTERVAL),
      );
    }
    return this.parsed.get(name);
  }

  /** Even with the same text, a file that has been compiled is parsed anew: tslab edits its tree. */
  private forget(name: string): void {
    const file = this.parsed.get(name);
    const compiled = file === this.latest?.getSourceFile(name);
    if (compiled || file?.text !== this.host.readFile(name)) this.parsed.delete(name);
    this.schedule();
  }
}

/** The compiler takes a file with this line for one of its own libraries, and can then skip its check. */
const AS_LIBRARY = '/// <reference no-default-lib="true"/>\n';

/** `ts` with that watch program, and without a second check of a cell's JavaScript, which nobody reads. */
export function leanCompiler(ts: Compiler): Compiler {
  const createWatchProgram = (host: WatchHost): LazyWatch => new LazyWatch(ts, host);
  const transpileModule: Compiler["transpileModule"] = (text, options) => {
    if (text.startsWith("#!")) return ts.transpileModule(text, options); // That line must stay first.
    const compilerOptions = { ...options.compilerOptions, skipDefaultLibCheck: true };
    const done = ts.transpileModule(AS_LIBRARY + text, { ...options, compilerOptions });
    return { ...done, outputText: done.outputText.replace(AS_LIBRARY, "") };
  };
  return { ...ts, createWatchProgram, transpileModule } as unknown as Compiler;
}
