/** In the converter's output, all cells share their variables as the properties of `exports`. */
import type { Identifier, Node, PropertyAccessExpression, SourceFile, Statement } from "typescript";
import { bind, isAssigned, nodesIn, runsLater, type Edit } from "../syntax.js";
import { kernelTypeScript } from "../typescript.js";
import { LINE_MARK, RUNTIME } from "./marks.js";

/** The shared variables that the functions of all cells so far read, and those that they assign. */
export interface SharedUse {
  read: Set<string>;
  assigned: Set<string>;
  /** Those that are tied to the `let` of the cell that declared them. */
  linked: Set<string>;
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
export function localiseLoops(file: SourceFile, use: SharedUse): Edit[] {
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

function declaredBy(statement: Statement): string[] {
  const ts = kernelTypeScript();
  const imported = /^Object\.defineProperty\(exports, "(.*?)"/.exec(statement.getText());
  if (imported) return [imported[1]];
  const isVariable = (node: Node): boolean =>
    ts.isVariableDeclaration(node) || ts.isBindingElement(node);
  const declarations = ts.isVariableStatement(statement)
    ? nodesIn(statement, ts.isExpression).filter(isVariable)
    : [statement].filter(runsLater);
  return declarations.flatMap((node) => {
    const { name } = node as { name?: Node };
    return name && ts.isIdentifier(name) ? name.text : [];
  });
}

/** Whether a name may mean a top-level variable: it is no property, and no block or function around it declares it. */
function reachesTopLevel(name: Identifier): boolean {
  const ts = kernelTypeScript();
  const { parent } = name;
  const isMember = ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent);
  if (isMember && parent.name === name) return false;
  for (let node: Node = name; !ts.isSourceFile(node.parent); node = node.parent) {
    // Of a function's names, its defaults and its computed name see only some.
    const scope = node.parent as Node & { locals?: Map<unknown, unknown> };
    const outsideBody =
      ts.isComputedPropertyName(node) || (ts.isParameter(node) && node.name !== name);
    if (!outsideBody && scope.locals?.has(name.escapedText)) return false;
  }
  return true;
}

/**
 * A function reads its own cell's `let`, of which `exports` has a copy. So that it sees a later cell
 * assign, `exports` gets a link to the `let` instead, until some cell declares that name anew.
 */
export function linkVariables(file: SourceFile, use: SharedUse): Edit[] {
  const ts = kernelTypeScript();
  const functions = nodesIn(file, runsLater).filter(runsLater);
  const named = functions.flatMap((node) => nodesIn(node).filter(ts.isIdentifier));
  bind(file);
  const inFunctions = new Set(named.filter(reachesTopLevel).map(({ text }) => text));
  const copies = nodesIn(file).filter(isShared).filter(isAssigned);
  const edits: Edit[] = [];
  const linked = new Set<string>();
  for (const statement of file.statements) {
    const mayChange =
      ts.isVariableStatement(statement) && !(statement.declarationList.flags & ts.NodeFlags.Const);
    for (const name of declaredBy(statement)) {
      if (use.linked.has(name)) edits.push([0, 0, `${RUNTIME}.share(exports, "${name}", {}); `]);
      if (!mayChange || !inFunctions.has(name)) continue;
      if (!copies.some((copy) => copy.name.text === name)) continue; // It is the compiler's own.
      for (const names of [linked, use.linked, use.read, use.assigned]) names.add(name);
      const link = `${RUNTIME}.link("${name}", () => ${name}, (__value) => { ${name} = __value; });`;
      edits.push([statement.end, statement.end, ` ${link}`]);
    }
  }
  // `exports.n = n = 1` needs no more than `n = 1`, which is far quicker.
  for (const { name, parent } of copies) {
    if (linked.has(name.text) && ts.isBinaryExpression(parent)) {
      edits.push([parent.getStart(), parent.operatorToken.end, ""]);
    }
  }
  return edits;
}
