// GSOD's original layout: 22 values a row, at fixed positions or, after some editing, merely in order.
import { splitFields } from "../../input/text/fields.js";
import { type Layout, type RawRow, type RowShape, splitAmount, writeForm } from "./layout.js";

const VALUES = 22;
const PRCP_VALUE = 19;

const IN_POSITION = /^(.\d{5}) (\d{5}) {2}(\d{8}) .{94} (.\d\.\d\d)(.) .{12}\d *$/;
const OFFSETS = { usaf: 0, wban: 7, year: 14, month: 18, day: 20, amount: 118, flag: 123 };
const FORM = `_##### #####  ######## ${"_".repeat(94)} _#.##_ ${"_".repeat(12)}#`;

function splitValues(line: string, delimiter: string | undefined): RawRow | string {
  const text = delimiter ? splitFields(line, delimiter).join(" ") : line;
  // A flag belongs to the value before it, even where a tab has come between them.
  const values = text
    .trim()
    .replace(/\s+([*a-z])(?=\s)/gi, "$1")
    .split(/\s+/);
  if (values.length < VALUES) return `the line is cut off after ${values.length} of ${VALUES} values`;
  if (values.length > VALUES) return `the line has ${values.length} values where ${VALUES} are expected`;
  // Only a spreadsheet, which leaves tabs or another delimiter, drops the leading zeros of the last value.
  const lastValue = delimiter || line.includes("\t") ? /^\d{1,6}$/ : /^\d{6}$/;
  if (!lastValue.test(values.at(-1)!)) return "the line is cut off or garbled in its last value";
  return { usaf: values[0]!, wban: values[1]!, date: values[2]!, ...splitAmount(values[PRCP_VALUE]!) };
}

export const fixedWidthLayout: Layout = {
  lacksFlags: false,
  unit: "in",
  split(line: string): RawRow | string {
    const match = IN_POSITION.exec(line);
    if (!match) return splitValues(line, undefined);
    return { usaf: match[1]!, wban: match[2]!, date: match[3]!, amount: match[4]!.trim(), flag: match[5]!.trim() };
  },
  shape(line: string): RowShape | undefined {
    if (!IN_POSITION.test(line)) return undefined;
    const template = Buffer.from(line, "latin1");
    writeForm(template, 0, FORM);
    return { template, delimiter: undefined, offsets: OFFSETS };
  },
};

/** The same 22 values with a delimiter between them, under a header that names only 16. */
export function valuesLayout(delimiter: string): Layout {
  return { lacksFlags: false, unit: "in", split: (line) => splitValues(line, delimiter), shape: () => undefined };
}
