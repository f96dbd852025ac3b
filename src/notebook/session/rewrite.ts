/** What we change in a cell on its way through tslab's converter. */
import type { ForOfStatement, Node } from "typescript";
import { applyEdits, nodesIn, parse, runsLater, type Edit } from "../syntax.js";
import { kernelTypeScript } from "../typescript.js";
import { LINE_MARK, RUNTIME } from "./marks.js";
import { linkVariables, localiseLoops, type SharedUse } from "./variables.js";

/** tslab exports all of a cell's names, and so refuses code that exports them itself. */
export function withoutExports(source: string): string {
  if (!source.includes("export")) return source;
  const ts = kernelTypeScript();
  const edits = parse(source).statements.flatMap((statement): Edit[] => {
    const words = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
    if (words.some(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword)) return [];
    const word = words.find(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
    // Spaces keep the columns of the compiler's complaints.
    return word ? [[word.getStart(), word.end, " ".repeat(word.getWidth())]] : [];
  });
  return applyEdits(source, edits);
}

/**
 * TypeScript 5.0 drops the brackets of a cast. If a comment opens the line after `return (`, the
 * `return` then stands alone, and returns nothing. It keeps the brackets round a comma.
 */
function holdOperand(node: Node): Edit[] {
  const ts = kernelTypeScript();
  const endsWithItsLine =
    ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isYieldExpression(node);
  const operand = endsWithItsLine ? node.expression : undefined;
  if (!operand || !/^[( \t]*(<.*>[( \t]*)?([\r\n]|\/[/*])/.test(operand.getText())) return [];
  return [
    [operand.getStart(), operand.getStart(), " (void 0, "],
    [operand.end, operand.end, ")"],
  ];
}

/** The places that a stack trace may point at. */
function takesMark(node: Node): boolean {
  const ts = kernelTypeScript();
  const { parent } = node;
  if (parent && ts.isPropertyAccessExpression(parent) && parent.name === node) return true;
  const kinds = [ts.isStatement, ts.isCallExpression, ts.isObjectLiteralElement];
  return kinds.some((is) => is(node)) && !ts.isBlock(node);
}

/** Before the converter: marks the lines, and rewords the forms that it gets wrong. */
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
    edits.push(...holdOperand(node));
    if (!takesMark(node)) continue;
    const start = node.getStart();
    const line = file.getLineAndCharacterOfPosition(start).line + 1;
    if (!marked.has(line)) edits.push([start, start, ` /*@${line}*/ `]);
    marked.add(line);
  }
  return applyEdits(source, edits);
}

function isForAwait(node: Node): node is ForOfStatement {
  return kernelTypeScript().isForOfStatement(node) && !!node.awaitModifier;
}

/** tslab itself overlooks `for await`, and an `await` before a bracket. */
export function awaitsAtTopLevel(source: string): boolean {
  const { isAwaitExpression } = kernelTypeScript();
  return nodesIn(parse(source), runsLater).some((n) => isAwaitExpression(n) || isForAwait(n));
}

/** An interrupted cell must not wake up again, nor catch the interrupt and go on unseen. */
function heedInterrupts(node: Node): Edit[] {
  const ts = kernelTypeScript();
  const insert = (at: number, text: string): Edit => [at, at, text];
  if (ts.isAwaitExpression(node)) {
    const start = node.getStart() + "await".length;
    return [insert(start, ` ${RUNTIME}.unlessInterrupted(`), insert(node.end, ")")];
  }
  if (isForAwait(node)) {
    const { pos, end } = node.expression;
    return [insert(pos, ` ${RUNTIME}.untilInterrupted(`), insert(end, ")")];
  }
  if (!ts.isCatchClause(node)) return [];
  const [name, start] = [node.variableDeclaration?.name, node.block.getStart()];
  if (name && !ts.isIdentifier(name)) return [];
  const check = insert(start + 1, ` ${RUNTIME}.passInterrupt(${name?.text ?? "__caught"});`);
  return name ? [check] : [insert(start, "(__caught) "), check];
}

/** After the converter. Every line of its output stays a line of its own. */
export function finishOutput(converted: string, use: SharedUse): string {
  const ts = kernelTypeScript();
  const output = applyEdits(converted, linkVariables(parse(converted), use));
  const file = parse(output);
  // For an error that brings no stack.
  const edits = file.statements.flatMap((statement): Edit[] => {
    const [mark] = statement.getFullText().matchAll(LINE_MARK);
    const start = statement.getStart();
    return mark ? [[start, start, `;${RUNTIME}.line = ${mark[1]}; `]] : [];
  });
  for (const node of nodesIn(file)) {
    edits.push(...heedInterrupts(node));
    // An import is shared by a getter, which a later cell could not replace.
    if (ts.isCallExpression(node) && node.getText().startsWith("Object.defineProperty(exports,")) {
      edits.push([node.getStart(), node.expression.end, `${RUNTIME}.share`]);
    }
  }
  // tslab's own `exports` is a proxy, and a hundred times slower than a plain object.
  const opening = `exports = ${RUNTIME}.variables; `;
  return opening + applyEdits(output, [...edits, ...localiseLoops(file, use)]);
}
