/** What the pool and its workers say to each other. */
import { ConvergenceError, type Monitor } from "../contract.js";
import { SingularMatrixError } from "../dense/types.js";

export type TaskFunction<Input, Context, Output> = (
  input: Input,
  context: Context,
) => Output | Promise<Output>;

/** A function that any thread can find: the export `name` of the module at the URL `module`. */
export interface Task<Input = unknown, Context = unknown, Output = unknown> {
  module: string | { href: string };
  name: string;
  /** The function itself. It gives the types, and spares a bundled program the import. */
  run?: TaskFunction<Input, Context, Output>;
}

export interface Job {
  module: string;
  name: string;
  context?: unknown;
  /** In place of a context, the task gets a function that sends its progress home. */
  reports?: boolean;
}

/** A worker gets the job with its first input, and null when it can forget the job. */
export type Order = { job?: Job; input: unknown } | null;

/** Copying an error between threads loses its class, so the name goes along. */
export type Reply = { output: unknown } | { error: unknown; name?: string };

/** Sent before the reply, by a job that reports. */
export type Report = { progress: Parameters<Monitor["progress"]> };

export async function loadTask({
  module,
  name,
}: Job): Promise<TaskFunction<unknown, unknown, unknown>> {
  const run = (await import(/* @vite-ignore */ module))[name];
  if (typeof run !== "function") throw new TypeError(`${module} exports no function "${name}".`);
  return run;
}

export function restoreError(error: unknown, name?: string): unknown {
  if (!(error instanceof Error) || name === undefined) return error;
  const Class = [SingularMatrixError, ConvergenceError].find((known) => known.name === name);
  return Object.assign(Class ? new Class(error.message) : error, { name, stack: error.stack });
}
