/** Reading and editing a cell's code by its syntax tree. */
import type { Node, SourceFile } from "typescript";
import type { Binder } from "./lean-compiler.js";
import { kernelTypeScript } from "./typescript.js";

/** Puts `text` in the place of the source from `start` to `end`. */
export type Edit = [start: number, end: number, text: string];

/** The syntax tree of a cell, even of one with errors. */
export function parse(source: string): SourceFile {
  const ts = kernelTypeScript();
  // As a module, so that `await` at the top level is no mere name.
  const setExternalModuleIndicator = (file: SourceFile): void =>
    void Object.assign(file, { externalModuleIndicator: true });
  const options = { languageVersion: ts.ScriptTarget.Latest, setExternalModuleIndicator };
  return ts.createSourceFile("cell.ts", source, options, true);
}

/** `node` and all that it holds, in the order of the text. It doesn't go into nodes that are `closed`. */
export function nodesIn(node: Node, closed?: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  // No recursion: a sum of thousands of terms is a very deep tree.
  for (const due = [node]; due.length > 0;) {
    const next = due.pop()!;
    found.push(next);
    const children: Node[] = [];
    if (!closed?.(next)) next.forEachChild((child) => void children.push(child));
    for (const child of children.reverse()) due.push(child);
  }
  return found;
}

/** Whether a node's code runs when it is called, and not where it stands. */
export function runsLater(node: Node): boolean {
  const ts = kernelTypeScript();
  return ts.isFunctionLike(node) || ts.isClassLike(node);
}

/** Whether an expression is assigned to, alone or within a pattern. */
export function isAssigned(node: Node): boolean {
  const internals = kernelTypeScript() as unknown as { isAssignmentTarget(node: Node): boolean };
  return internals.isAssignmentTarget(node);
}

/** Gives each scope of a parsed cell its `locals`. */
export function bind(file: SourceFile): void {
  const ts = kernelTypeScript();
  (ts as unknown as Binder).bindSourceFile(file, { target: ts.ScriptTarget.Latest });
}

/** Edits that start at one place go in as they are listed, insertions first. */
export function applyEdits(source: string, edits: Edit[]): string {
  let [text, done] = ["", 0];
  for (const [start, end, added] of edits.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    text += source.slice(done, start) + added;
    done = end;
  }
  return text + source.slice(done);
}
