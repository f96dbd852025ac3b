/** An .xlsx workbook (ECMA-376, SpreadsheetML), with each number as the spreadsheet displays it. */
import { parseXML, type Element } from "@borgar/simple-xml";
import { strFromU8, unzipSync } from "fflate";
import { format, isDateFormat } from "numfmt";
import { InputError, messageOf } from "../../files/input-error.js";
import {
  filled,
  give,
  hasValues,
  oneLine,
  raised,
  type Grid,
  type Reading,
  type Row,
} from "./grid.js";

const MOST_UNPACKED_MEGABYTES = 20;
const MOST_CELLS = 2e6;

/** The formats that a file names by number alone. Those of dates and times all count as one. */
const BUILT_IN: Record<number, string> = {
  ...Object.fromEntries(
    [14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47].map((id) => [id, "d-mmm"]),
  ),
  ...{ 1: "0", 2: "0.00", 3: "0", 4: "0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?" },
  ...{ 13: "# ??/??", 37: "0", 38: "0", 39: "0.00", 40: "0.00", 48: "##0.0E+0" },
};

const all = (parent: Element | undefined, tag: string): Element[] =>
  parent?.getElementsByTagName(tag) ?? [];
const isSet = (element: Element, name: string): boolean =>
  ["1", "true"].includes(element.getAttribute(name) ?? "");

/** Opens the parts of the zip by name. Only what is read is unpacked, and only so much. */
function parts(bytes: Uint8Array, reading: Reading): (name: string) => Element | undefined {
  let unpacked = 0;
  return (wanted) => {
    const [content] = Object.values(
      unzipSync(bytes, {
        filter({ name, originalSize }) {
          if (name !== wanted) return false;
          if ((unpacked += originalSize) <= MOST_UNPACKED_MEGABYTES * 1e6) return true;
          return reading.refuse(`it unpacks to more than ${MOST_UNPACKED_MEGABYTES} MB`);
        },
      }),
    );
    return content && (parseXML(strFromU8(content).replace(/^\ufeff/, "")).root ?? undefined);
  };
}

/** A string's text. Its raised parts stay raised, or a footnote's 1 would become a digit. */
function textOf(item: Element): string {
  const pieces = item.children.filter(({ tagName }) => tagName === "t" || tagName === "r");
  return pieces
    .map((piece) => {
      const text =
        piece.tagName === "t" ? piece.textContent : (all(piece, "t")[0]?.textContent ?? "");
      const isRaised = all(piece, "vertAlign")[0]?.getAttribute("val") === "superscript";
      return isRaised ? raised(text) : text;
    })
    .join("")
    .replace(/_x000D_/g, "");
}

const SHOWN = /(\d[\d,]*\.?\d*|\.\d+)(E[+-]?\d+)?%?( ?± ?[\d.]+%?)?/i;

/** The displayed digits, without the format's grouping, currency or unit, and with a true sign. */
function displayed(value: number, pattern: string): string {
  const bare = pattern
    .replace(/\[\$[^\]]*\]/g, "") // A locale's comma would pass for grouping.
    .replace(/(?<=[#0])(?:\\?[\s'’]|"\s")(?=[#0])/g, "") // Digits grouped by hand.
    .replace(/(?<=^|;)"[^"]*"(?=[^;]*[#0])/g, ""); // A label may hold digits of its own.
  const text = format(bare, value, { throws: false, nbsp: false }).trim();
  if (isDateFormat(pattern) || pattern.includes("?/")) return text;
  const [digits] = SHOWN.exec(text) ?? [String(Math.abs(value))];
  return (value < 0 ? "-" : "") + digits.replaceAll(",", "");
}

/** The row from 1 and the column from 0 of an address such as AB12. */
function address(text: string): [number, number] {
  const [, letters, row] = /^([A-Z]{1,3})(\d+)$/.exec(text) ?? [];
  if (!row) throw new Error(`"${text}" is no address of a cell`);
  return [Number(row), [...letters].reduce((sum, c) => 26 * sum + c.charCodeAt(0) - 64, 0) - 1];
}

type CellReader = (cell: Element, line: number, column: number) => string;

function cellReader(
  strings: Element | undefined,
  styles: Element | undefined,
  reading: Reading,
): CellReader {
  const shared = all(strings, "si").map(textOf);
  const own = all(all(styles, "numFmts")[0], "numFmt");
  const codes = new Map(
    own.map((one) => [one.getAttribute("numFmtId"), one.getAttribute("formatCode")]),
  );
  const patterns = all(all(styles, "cellXfs")[0], "xf").map((style) => {
    const id = style.getAttribute("numFmtId");
    return codes.get(id) ?? BUILT_IN[Number(id)];
  });
  return (cell, line, column) => {
    const [type, stored] = [cell.getAttribute("t") ?? "n", all(cell, "v")[0]?.textContent];
    if (type === "inlineStr") return all(cell, "is").map(textOf).join("");
    if (!stored && type !== "str" && all(cell, "f").length > 0) {
      reading.refuse(
        "its formula has no stored result. Open the workbook and save it",
        line,
        column,
      );
    }
    if (!stored) return "";
    if (type === "s")
      return shared[Number(stored)] ?? reading.refuse("its text is lost", line, column);
    if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
    if (type !== "n" || !Number.isFinite(Number(stored))) return stored;
    return displayed(Number(stored), patterns[Number(cell.getAttribute("s"))] ?? "General");
  };
}

function sheetRows(sheet: Element | undefined, read: CellReader, reading: Reading): Row[] {
  const rows = new Map<number, Row>();
  let [line, size] = [0, 0];
  for (const element of all(sheet, "row")) {
    line = Number(element.getAttribute("r") ?? line + 1);
    const cells: string[] = [];
    let column = -1;
    for (const cell of all(element, "c")) {
      column = cell.hasAttribute("r") ? address(cell.getAttribute("r")!)[1] : column + 1;
      const text = reading.inRange({ line }) ? read(cell, line, column) : "";
      if (text) cells[column] = oneLine(text.normalize()).trim();
    }
    if ((size += cells.length) > MOST_CELLS) reading.refuse(`it has over ${MOST_CELLS} cells`);
    const row = { line, cells: Array.from(cells, (cell) => cell ?? "") };
    if (filled(row) > 0) rows.set(line, row);
  }
  for (const merge of all(sheet, "mergeCell")) {
    const corners = merge.getAttribute("ref")!.split(":").map(address);
    const [[top, left], [, right]] = [corners[0], corners.at(-1)!];
    const row = rows.get(top);
    if (row && right > left) (row.spans ??= new Map()).set(left, right - left + 1);
  }
  return [...rows.values()];
}

/** The cells of the sheet that "sheet" names, or else of the only one with numbers. */
export function workbookGrid(bytes: Uint8Array, reading: Reading): Grid {
  try {
    const open = parts(bytes, reading);
    const sheets = all(open("xl/workbook.xml"), "sheet");
    if (sheets.length === 0) reading.refuse("it is a zip, but no .xlsx workbook. Save it as one");
    const links = all(open("xl/_rels/workbook.xml.rels"), "Relationship");
    const linked = (attribute: string, isIt: (value: string) => boolean): Element | undefined => {
      const target = links
        .find((link) => isIt(link.getAttribute(attribute) ?? ""))
        ?.getAttribute("Target");
      return target ? open(target.startsWith("/") ? target.slice(1) : `xl/${target}`) : undefined;
    };
    const [strings, styles] = ["/sharedStrings", "/styles"].map((kind) =>
      linked("Type", (type) => type.endsWith(kind)),
    );
    const read = cellReader(strings, styles, reading);

    const { sheet: wanted } = reading.options;
    const nameOf = (sheet: Element): string => sheet.getAttribute("name") ?? "";
    const choose = (cause: string, among: Element[]): never =>
      reading.refuse(
        `${cause}. To choose, ${give(`"sheet": ${among.map((one) => `"${nameOf(one)}"`).join(" or ")}`)}`,
      );
    const chosen =
      wanted === undefined
        ? sheets
        : [
            sheets.find((one) => nameOf(one) === String(wanted)) ??
              sheets[Number(wanted) - 1] ??
              choose(`it has no sheet "${wanted}"`, sheets),
          ];
    const found = chosen
      .map((sheet) => {
        const content = linked("Id", (id) => id === sheet.getAttribute("r:id"));
        return { sheet, content, rows: sheetRows(content, read, reading) };
      })
      .filter(({ rows }) => chosen.length === 1 || rows.some(hasValues));
    if (found.length === 0) reading.refuse("no sheet holds a table of numbers");
    if (found.length > 1)
      choose(
        `${found.length} sheets hold numbers`,
        found.map(({ sheet }) => sheet),
      );
    const [{ sheet, content, rows }] = found;
    if ([...all(content, "row"), ...all(content, "col")].some((one) => isSet(one, "hidden"))) {
      reading.warn("the sheet hides some rows or columns, which are read with the rest");
    }
    return { format: `the sheet "${nameOf(sheet)}" of a workbook`, rows };
  } catch (error) {
    if (error instanceof InputError) throw error;
    return reading.refuse(`the workbook is damaged (${messageOf(error).split("\n")[0]})`);
  }
}
