/** The names that a cell shares with other cells. */
import type { Identifier, Node, Program, SourceFile } from "typescript";
import {
  applyEdits,
  isAssigned,
  nodesIn,
  parse,
  runsLater,
  type Edit,
} from "../notebook/syntax.js";
import { kernelTypeScript } from "../notebook/typescript.js";

/** Names of values and of types alike. */
export interface Names {
  /** At its top level, imports included. */
  declares: Set<string>;
  /** Those of them that are variables. */
  variables: Set<string>;
  /** From other cells, or global. */
  uses: Set<string>;
  /** Those of them that its top level plainly assigns to, or changes in place. */
  changes: Set<string>;
}

const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;

function programOf(file: SourceFile): Program {
  const ts = kernelTypeScript();
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return ts.createProgram([file.fileName], options, host);
}

/** Whether an identifier names a variable or a type, and not a property or a label. */
function isName(node: Node): node is Identifier {
  const ts = kernelTypeScript();
  if (!ts.isIdentifier(node)) return false;
  const parent = node.parent as Node & Record<string, unknown>;
  if (parent.propertyName === node || parent.label === node) return false;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  const members = [ts.isPropertyAccessExpression, ts.isClassElement, ts.isTypeElement];
  const keys = [ts.isPropertyAssignment, ts.isAccessor, ts.isEnumMember, ts.isNamedTupleMember];
  return parent.name !== node || ![...members, ...keys].some((is) => is(parent));
}

/** Each place that names something of the top level, or of no level in this cell. */
function sharedNames(file: SourceFile): { node: Identifier; own: boolean; variable: boolean }[] {
  const ts = kernelTypeScript();
  const checker = programOf(file).getTypeChecker() as unknown as {
    resolveName(
      name: string,
      at: Node,
      meaning: number,
      excludeGlobals: boolean,
    ): { flags: number };
  };
  const anything = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Alias;
  const resolve = (node: Identifier, at: Node): { flags: number } | undefined =>
    checker.resolveName(node.text, at, anything | ts.SymbolFlags.ExportValue, true);
  return nodesIn(file)
    .filter(isName)
    .flatMap((node) => {
      const symbol = resolve(node, node);
      if (symbol && symbol !== resolve(node, file)) return [];
      return {
        node,
        own: !!symbol,
        variable: !!symbol && !!(symbol.flags & ts.SymbolFlags.Variable),
      };
    });
}

function isChanged(name: Identifier): boolean {
  const ts = kernelTypeScript();
  if (ts.findAncestor(name, runsLater)) return false;
  let node: Node = name;
  const holds = (outer: Node): boolean =>
    (outer as Node & { expression?: Node }).expression === node &&
    [ts.isPropertyAccessExpression, ts.isElementAccessExpression, ts.isParenthesizedExpression]
      .concat([ts.isAsExpression, ts.isNonNullExpression] as never)
      .some((is) => is(outer));
  while (holds(node.parent)) node = node.parent;
  const { parent } = node;
  if (isAssigned(node) || ts.isDeleteExpression(parent)) return true;
  if (!ts.isCallExpression(parent)) return false;
  if (parent.expression.getText() === "Object.assign") return parent.arguments[0] === node;
  return (
    parent.expression === node &&
    ts.isPropertyAccessExpression(node) &&
    MUTATORS.test(node.name.text)
  );
}

/** Reads a cell's code, even one with errors. */
export function namesIn(source: string): Names {
  const found = sharedNames(parse(source));
  const those = (test: (one: (typeof found)[number]) => boolean): Set<string> =>
    new Set(found.filter(test).map(({ node }) => node.text));
  return {
    declares: those(({ own }) => own),
    variables: those(({ variable }) => variable),
    uses: those(({ own }) => !own),
    changes: those(({ node, own }) => !own && isChanged(node)),
  };
}

/** The names that the code imports from packages, and doesn't rename. */
export function packageImports(source: string): string[] {
  const ts = kernelTypeScript();
  const imports = parse(source)
    .statements.filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => !/^.[./]/.test(moduleSpecifier.getText()));
  return imports
    .flatMap((one) => nodesIn(one).filter(isName))
    .filter(({ parent }) => !(ts.isImportSpecifier(parent) && parent.propertyName))
    .map(({ text }) => text);
}

/** The code with `suffix` on each of these shared names. Properties keep theirs. */
export function renamed(source: string, names: Set<string>, suffix: string): string {
  const ts = kernelTypeScript();
  const edits = sharedNames(parse(source)).flatMap(({ node }): Edit[] => {
    const { parent, text } = node;
    if (!names.has(text)) return [];
    const unpacked =
      ts.isBindingElement(parent) &&
      ts.isObjectBindingPattern(parent.parent) &&
      parent.name === node &&
      !parent.propertyName &&
      !parent.dotDotDotToken;
    const isKey = unpacked || (ts.isShorthandPropertyAssignment(parent) && parent.name === node);
    const imported = ts.isImportSpecifier(parent) && !parent.propertyName;
    const before = isKey ? `${text}: ` : imported ? `${text} as ` : "";
    return [[node.getStart(), node.end, before + text + suffix]];
  });
  return applyEdits(source, edits);
}
