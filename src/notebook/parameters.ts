/** `--set name=value`, and the live page's form: they replace the constants of the cell tagged `parameters`. */
import type { VariableDeclaration } from "typescript";
import { InputError } from "../files/input-error.js";
import { requireShallow } from "../files/read-json.js";
import { hasTag, type Cell, type Notebook } from "./format.js";
import { describeShape, readValue, shapeOf, type Shape } from "./parameter-types.js";
import { applyEdits, parse, type Edit } from "./syntax.js";
import { kernelTypeScript } from "./typescript.js";

/** A constant of the cell, as a form shows it. */
export interface Parameter {
  name: string;
  /** Its value as written, less any cast. */
  written: string;
  /** The comment at the end of its line. */
  label: string;
  /** Undefined for what can't be set, such as an object. */
  shape: Shape | undefined;
}

function declarations(source: string): (Parameter & { node: VariableDeclaration })[] {
  const ts = kernelTypeScript();
  return parse(source)
    .statements.filter(ts.isVariableStatement)
    .flatMap((statement) => [...statement.declarationList.declarations])
    .flatMap((node) => {
      let value = node.initializer;
      if (!value || !ts.isIdentifier(node.name)) return [];
      while (ts.isAsExpression(value)) value = value.expression;
      const label = /^.*?\/\/ *(.*)/.exec(source.slice(node.end))?.[1] ?? "";
      return [
        { name: node.name.text, written: value.getText(), label, shape: shapeOf(node), node },
      ];
    });
}

const holdsParameters = (cell: Cell): boolean =>
  cell.cell_type === "code" && hasTag(cell, "parameters");

/** The constants of one cell. */
export function parametersIn(source: string): Parameter[] {
  return declarations(source).map(({ name, written, label, shape }) => ({
    name,
    written,
    label,
    shape,
  }));
}

/** What `--set` may name. */
export function parameterNames(notebook: Notebook): string[] {
  return notebook.cells
    .filter(holdsParameters)
    .flatMap((cell) => declarations(cell.source).map(({ name }) => name));
}

/**
 * The compiler takes `const n = 2` to be 2 for good, and then refuses `n === 0`. A cast to the declared
 * type prevents that. With none declared, only `any` also fits wherever the default's own type did.
 */
function castFor({ type, initializer }: VariableDeclaration, value: unknown): string {
  const ts = kernelTypeScript();
  const cast = ts.isAsExpression(initializer!) ? initializer.type : undefined;
  const declared = type ?? (cast?.getText() === "const" ? undefined : cast);
  if (!declared) return Array.isArray(value) && !cast ? "" : " as any";
  return declared === type && /^(number|string)(\[\])*$/.test(type.getText())
    ? ""
    : ` as ${declared.getText()}`;
}

/** The cell's source with those of the settings that it declares. `flag` opens an error's message. */
export function withSettings(source: string, settings: Map<string, string>, flag = ""): string {
  const edits = declarations(source).flatMap(({ name, written, shape, node }): Edit[] => {
    const text = settings.get(name);
    if (text === undefined) return [];
    if (!shape) throw new InputError(`${flag}can't change ${name}: it is an object.`);
    if (shape.kind !== "string") requireShallow(text, `${flag}${name}`);
    const value = readValue(text, shape);
    if (value === undefined) {
      const wanted = `${describeShape(shape)}, like its default ${written}`;
      throw new InputError(`${flag}${name} takes ${wanted}; got "${text}".`);
    }
    // Only JSON.stringify writes into the cell, so the user's text can never become code.
    const literal = JSON.stringify(value) + castFor(node, value);
    return [[node.initializer!.getStart(), node.end, literal]];
  });
  return applyEdits(source, edits);
}

/** The notebook with those of the settings that it declares. */
export function withParameters(notebook: Notebook, settings: Map<string, string>): Notebook {
  if (settings.size === 0) return notebook;
  const cells = notebook.cells.map((cell) =>
    holdsParameters(cell)
      ? { ...cell, source: withSettings(cell.source, settings, "--set ") }
      : cell,
  );
  return { ...notebook, cells };
}
