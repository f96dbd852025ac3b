/**
 * What we change in a cell on its way through tslab's converter. In the converter's output, all
 * cells share their variables as the properties of one object, `exports`.
 */
import type { Node, PropertyAccessExpression, SourceFile } from "typescript";
import { applyEdits, isAssigned, nodesIn, parse, runsLater, type Edit } from "../syntax.js";
import { kernelTypeScript } from "../typescript.js";

/** The global through which rewritten code reaches its session. */
export const RUNTIME = "__greenbook__";

/** tslab makes no source maps, but keeps comments. So a comment carries each line's number. */
export const LINE_MARK = /\/\*@(\d+)\*\//g;

/** Before the converter: marks the lines, and rewords two forms that it gets wrong. */
export function prepareSource(source: string): string {
  const ts = kernelTypeScript();
  const file = parse(source);
  const marked = new Set<number>();
  const edits: Edit[] = [];
  for (const node of nodesIn(file)) {
    // tslab can't find an earlier cell's variable in `{ name }`.
    if (ts.isShorthandPropertyAssignment(node)) {
      edits.push([node.name.end, node.name.end, `: ${node.name.text}`]);
    }
    // It takes the key of `const { key: name } = earlier` for such a variable, unless it is quoted.
    const key = ts.isBindingElement(node) ? node.propertyName : undefined;
    if (key && ts.isIdentifier(key)) edits.push([key.getStart(), key.end, `"${key.text}"`]);
    const kinds = [ts.isStatement, ts.isCallExpression, ts.isObjectLiteralElement];
    if (!kinds.some((is) => is(node)) || ts.isBlock(node)) continue;
    const start = node.getStart();
    const line = file.getLineAndCharacterOfPosition(start).line + 1;
    if (!marked.has(line)) edits.push([start, start, ` /*@${line}*/ `]);
    marked.add(line);
  }
  return applyEdits(source, edits);
}

/** tslab itself overlooks an `await` before a bracket. */
export function awaitsAtTopLevel(source: string): boolean {
  return nodesIn(parse(source), runsLater).some(kernelTypeScript().isAwaitExpression);
}

/** The shared variables that the functions of all cells so far read, and those that they assign. */
export interface SharedUse {
  read: Set<string>;
  assigned: Set<string>;
}

function isShared(node: Node): node is PropertyAccessExpression {
  const ts = kernelTypeScript();
  if (!ts.isPropertyAccessExpression(node)) return false;
  return ts.isIdentifier(node.expression) && node.expression.text === "exports";
}

/**
 * A loop at the top level works on local copies of the shared variables, which the engine can keep
 * in registers. A variable stays shared if a function might see or change it meanwhile.
 */
function localiseLoops(file: SourceFile, use: SharedUse): Edit[] {
  const ts = kernelTypeScript();
  for (const node of nodesIn(file, runsLater).filter(runsLater)) {
    for (const access of nodesIn(node).filter(isShared)) {
      use[isAssigned(access) ? "assigned" : "read"].add(access.name.text);
    }
  }
  const isLoop = (node: Node): boolean =>
    ts.isIterationStatement(node, false) || ts.isLabeledStatement(node);
  const loops = nodesIn(file, (node) => runsLater(node) || isLoop(node)).filter(isLoop);
  return loops.flatMap((loop): Edit[] => {
    const all = nodesIn(loop, runsLater).filter(isShared);
    const changed = new Set(all.filter(isAssigned).map(({ name }) => name.text));
    const local = all.filter(
      ({ name: { text } }) => !use.assigned.has(text) && !(changed.has(text) && use.read.has(text)),
    );
    const names = [...new Set(local.map(({ name }) => name.text))];
    const load = names.map((name) => `let __local_${name} = exports.${name};`);
    const store = names.filter((n) => changed.has(n)).map((n) => `exports.${n} = __local_${n};`);
    return [
      [loop.getStart(), loop.getStart(), `{ ${load.join(" ")} try { `],
      ...local.map((access): Edit => {
        const marks = access.getText().match(LINE_MARK)?.join("") ?? "";
        return [access.getStart(), access.end, `${marks} __local_${access.name.text}`];
      }),
      [loop.end, loop.end, ` } finally { ${store.join(" ")} } }`],
    ];
  });
}

/** After the converter. Every line of `output` stays a line of its own. */
export function finishOutput(output: string, use: SharedUse): string {
  const ts = kernelTypeScript();
  const file = parse(output);
  // For an error that brings no stack.
  const edits = file.statements.flatMap((statement): Edit[] => {
    const [mark] = statement.getFullText().matchAll(LINE_MARK);
    const start = statement.getStart();
    return mark ? [[start, start, `;${RUNTIME}.line = ${mark[1]}; `]] : [];
  });
  for (const node of nodesIn(file)) {
    // An interrupted cell must not wake up again.
    if (ts.isAwaitExpression(node)) {
      const [start, { end }] = [node.getStart() + "await".length, node];
      edits.push([start, start, ` ${RUNTIME}.unlessInterrupted(`], [end, end, ")"]);
    }
    // An import is shared by a getter, which a later cell could not replace.
    if (ts.isCallExpression(node) && node.getText().startsWith("Object.defineProperty(exports,")) {
      edits.push([node.getStart(), node.expression.end, `${RUNTIME}.share`]);
    }
  }
  // tslab's own `exports` is a proxy, and a hundred times slower than a plain object.
  const opening = `exports = ${RUNTIME}.variables; `;
  return opening + applyEdits(output, [...edits, ...localiseLoops(file, use)]);
}
