/** What Shift-Tab shows: the name at the cursor, and the call around it with its options. */
import type { CallExpression, NewExpression, Node } from "typescript";
import { nodesIn, parse } from "../syntax.js";
import { kernelTypeScript } from "../typescript.js";
import type { Completion } from "./tslab-types.js";

/** The compiler's two answers about a place in a cell. */
export interface Language {
  describe(source: string, position: number): string | undefined;
  complete(source: string, position: number): Completion;
}

type Call = CallExpression | NewExpression;

function callAround(source: string, position: number): Call | undefined {
  const ts = kernelTypeScript();
  const holds = (node: Node): node is Call => {
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
    // A call that is still being typed has no bracket to end it.
    const typing = source[node.end - 1] !== ")" || node.arguments?.end === node.end;
    const reaches = position < node.end || (typing && !source.slice(node.end, position).trim());
    return node.getStart() <= position && reaches;
  };
  return nodesIn(parse(source)).findLast(holds);
}

/** Asks the compiler what may stand in an object at the argument that the cursor is in. */
function optionsOf(call: Call, source: string, position: number, language: Language): string[] {
  if (!call.arguments) return [];
  const commas = call.arguments.filter(({ end }) => /^\s*,/.test(source.slice(end, position)));
  const before = commas.map((argument) => `${argument.getText()}, `).join("");
  const opening = `${source.slice(0, call.arguments.pos)}${before}{ `;
  const closing = ` })${source.slice(call.end)}`;
  const { original } = language.complete(opening + closing, opening.length);
  const names = original?.isMemberCompletion ? original.entries.map(({ name }) => name) : [];
  // A number or a list has members too, but they are no options.
  if (names.includes("valueOf") || names.includes("concat")) return [];
  const entries = names.map((name) => `${JSON.stringify(name)}: null, `);
  const filled = opening + entries.join("") + closing;
  return names.map((name, i) => {
    const text = language.describe(
      filled,
      opening.length + entries.slice(0, i).join("").length + 1,
    );
    const [type, ...words] = (text ?? name).split(/\n\n/);
    const short = type.replace(/^\(\w+\) ([\w<>, ]+\.)?/, "").replace(/\s+/g, " ");
    return `  ${short}${words.length > 0 ? `\n      ${words.join(" ").replace(/\s+/g, " ")}` : ""}`;
  });
}

/** Undefined where there is nothing to say. */
export function helpAt(source: string, position: number, language: Language): string | undefined {
  const own = language.describe(source, position);
  const call = callAround(source, position);
  if (!call) return own;
  const signature = language.describe(source, call.expression.end - 1);
  const options = optionsOf(call, source, position, language);
  const parts = [own, signature, options.length > 0 && `Options:\n${options.join("\n")}`];
  return [...new Set(parts.filter(Boolean))].join("\n\n") || undefined;
}
