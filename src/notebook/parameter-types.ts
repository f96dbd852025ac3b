/** Which values a parameter takes: those of its declared type, or else those like its default. */
import type { Expression, TypeNode, VariableDeclaration } from "typescript";
import { kernelTypeScript } from "./typescript.js";

/** The types that JSON can hold. "anything" is left for the compiler to judge. */
export type Shape =
  | { kind: "number" | "string" | "boolean" | "anything" }
  | { kind: "literal"; value: unknown }
  | { kind: "list"; item: Shape }
  | { kind: "tuple" | "union"; parts: Shape[] };

const ANYTHING: Shape = { kind: "anything" };

function fromType(type: TypeNode): Shape {
  const ts = kernelTypeScript();
  const text = type.getText();
  if (text === "number" || text === "string" || text === "boolean") return { kind: text };
  if (ts.isLiteralTypeNode(type)) {
    const { literal } = type;
    return { kind: "literal", value: ts.isStringLiteralLike(literal) ? literal.text : json(text) };
  }
  if (ts.isUnionTypeNode(type)) {
    const defined = type.types.filter((part) => part.getText() !== "undefined");
    return { kind: "union", parts: defined.map(fromType) };
  }
  if (ts.isArrayTypeNode(type)) return { kind: "list", item: fromType(type.elementType) };
  if (ts.isTypeReferenceNode(type) && /^(Readonly)?Array</.test(text)) {
    return { kind: "list", item: fromType(type.typeArguments![0]) };
  }
  if (ts.isTupleTypeNode(type) && !/\?|\.\.\./.test(text)) {
    return { kind: "tuple", parts: type.elements.map(fromType) };
  }
  const wraps = ts.isParenthesizedTypeNode(type) || ts.isNamedTupleMember(type);
  return wraps || (ts.isTypeOperatorNode(type) && text.startsWith("readonly"))
    ? fromType(type.type)
    : ANYTHING;
}

function fromValue(value: Expression): Shape | undefined {
  const ts = kernelTypeScript();
  if (ts.isAsExpression(value)) {
    const cast = fromType(value.type);
    return cast === ANYTHING ? fromValue(value.expression) : cast;
  }
  if (ts.isObjectLiteralExpression(value)) return undefined;
  if (ts.isArrayLiteralExpression(value)) {
    const item = value.elements.length > 0 ? fromValue(value.elements[0]) : ANYTHING;
    return item && { kind: "list", item };
  }
  const text = value.getText();
  if (/^(true|false)\b/.test(text)) return { kind: "boolean" };
  if (/^(null|undefined)$/.test(text)) return ANYTHING;
  return { kind: /^["'`]/.test(text) ? "string" : "number" };
}

/** Undefined for an object. */
export function shapeOf({ type, initializer }: VariableDeclaration): Shape | undefined {
  const declared = type ? fromType(type) : ANYTHING;
  return declared === ANYTHING ? fromValue(initializer!) : declared;
}

function json(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function fits(value: unknown, shape: Shape): boolean {
  if (value === undefined || value === Infinity || value === -Infinity) return false;
  const list = Array.isArray(value) ? value : undefined;
  switch (shape.kind) {
    case "anything":
      return list?.every((item) => fits(item, shape)) ?? true;
    case "literal":
      return value === shape.value;
    case "list":
      return !!list?.every((item) => fits(item, shape.item));
    case "tuple":
      return list?.length === shape.parts.length && list.every((v, i) => fits(v, shape.parts[i]));
    case "union":
      return shape.parts.some((part) => fits(value, part));
    default:
      return typeof value === shape.kind;
  }
}

/** The first reading of `text` that has the shape. A list may come without its brackets. */
export function readValue(text: string, shape: Shape): unknown {
  if (shape.kind === "string") return text;
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
  const plain = isNumber ? Number(text) : json(text);
  const readings = [typeof plain === "string" ? undefined : plain, text, json(`[${text}]`)];
  return readings.find((value) => fits(value, shape));
}

/** A shape in words, for an error's message. */
export function describeShape(shape: Shape): string {
  switch (shape.kind) {
    case "boolean":
      return "true or false";
    case "literal":
      return JSON.stringify(shape.value);
    case "list":
      return `a JSON list, each entry ${describeShape(shape.item)}`;
    case "tuple":
      return `a JSON list of ${shape.parts.length}: ${shape.parts.map(describeShape).join(", ")}`;
    case "union":
      return shape.parts.map(describeShape).join(" or ");
    default:
      return { number: "a number", string: "a text", anything: "a value" }[shape.kind];
  }
}
