import { expect, test } from "vitest";
import { CheckedTable } from "../../dist/numerics/time-table.js";

const read = (times, values, width?) => new CheckedTable("load", { times, values }, width);

test("a table is linear between its rows, jumps at a repeated time, and holds its last value", () => {
  const table = read([1, 2, 2, 4], [0, 4, -2, 2]);
  expect([0, 1.5, 2, 3, 9].map((t) => table.at(t)[0])).toEqual([0, 2, -2, 0, 2]);
  expect(table.at(2, true)[0]).toBe(4);
  expect([
    ...read(
      [0, 1],
      [
        [0, 2],
        [1, 4],
      ],
      2,
    ).at(0.5),
  ]).toEqual([0.5, 3]);
});

test("a bad table is refused by name", () => {
  expect(() => read([0, 2, 1], [0, 0, 0])).toThrow(/load.times\[2\] must be no earlier/);
  expect(() => read([0, 1], [0])).toThrow(/load.values must be a list of 2/);
  expect(() => read([0, 1], [0, NaN])).toThrow(/load.values\[1\]/);
  expect(() => read([0], [[1]], 2)).toThrow(/load.values\[0\] must have 2/);
  expect(() => read([1, 2], [5, 5])).toThrow(/what holds before is unclear/);
});
