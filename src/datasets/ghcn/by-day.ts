// CSV with a row for each station and date, and a column for each element: NOAA's access files and its online exports.

import { isBlank } from "../../input/cells/empty.js";
import type { Problem } from "../../input/problem.js";
import { wrongWidth } from "../../input/table/bad-rows.js";
import {
  columnKey,
  endsInsideQuotes,
  findColumns,
  recordOf,
  rejoinName,
  splitFields,
} from "../../input/text/fields.js";
import { tallyAmount } from "../../recordings/units.js";
import { DESCRIPTION_ALIASES, describe } from "../../stations/description.js";
import { quoted } from "../../wording.js";
import { headerLacks } from "../dataset.js";
import { parseHour } from "./hours.js";
import { homeOf } from "./ids.js";
import { type Layout, NO_VALUE, parseValue, type RainElement } from "./values.js";

export const BY_DAY_ALIASES = {
  id: ["STATION", "ID", "STATIONID"],
  date: ["DATE"],
  ...DESCRIPTION_ALIASES,
  PRCP: ["PRCP"],
  MDPR: ["MDPR"],
  DAPR: ["DAPR"],
} as const;

/** Returns the test for a quality flag. It is the second of an element's attributes, or in older exports a column. */
function qualityTest(keys: readonly string[], element: RainElement): (fields: readonly string[]) => boolean {
  const attributes = keys.indexOf(`${element}ATTRIBUTES`);
  if (attributes >= 0) return (fields) => Boolean(fields[attributes]!.split(",")[1]?.trim());
  const following = keys.indexOf(element) + 2;
  const column = keys[following]?.startsWith("QUALITYFLAG") ? following : keys.indexOf(`QFLAG${element}`);
  return (fields) => !isBlank(fields[column] ?? "");
}

/** Returns the reader of an element's hour. It is the fourth of its attributes, or in older exports a column. */
function hourReader(keys: readonly string[], element: RainElement): (fields: readonly string[]) => number {
  const attributes = keys.indexOf(`${element}ATTRIBUTES`);
  if (attributes >= 0) return (fields) => parseHour(fields[attributes]!.split(",")[3]);
  const following = keys.indexOf(element) + 4;
  return keys[following]?.startsWith("TIMEOFOBSERVATION") ? (fields) => parseHour(fields[following]) : () => 0;
}

/** The layout under a header, or the column that it lacks. Undefined if it names no station and date. */
export function byDayLayout(header: readonly string[], delimiter: string): Layout | Problem | undefined {
  const columns = findColumns(header, BY_DAY_ALIASES);
  const { id, date, PRCP: rain } = columns;
  if (id === undefined || date === undefined) return undefined;
  if (rain === undefined) return headerLacks("PRCP");
  const keys = header.map(columnKey);
  const isFlagged = {
    PRCP: qualityTest(keys, "PRCP"),
    MDPR: qualityTest(keys, "MDPR"),
    DAPR: qualityTest(keys, "DAPR"),
  };
  const hourIn = { PRCP: hourReader(keys, "PRCP"), MDPR: hourReader(keys, "MDPR") };
  const width = header.findLastIndex(Boolean) + 1;
  return {
    guessUnit(lines) {
      for (const line of lines) {
        const match = /^\d+(?:[.,](\d+))?$/.exec(splitFields(line, delimiter)[rain] ?? "");
        if (match) return match[1] ? (match[1].length === 1 ? "mm" : "in") : "tenths-mm";
      }
      return "tenths-mm";
    },
    read(line, values) {
      const record = recordOf(line, delimiter);
      const fields = record.texts();
      rejoinName(fields, header.length, columns.name);
      if (fields.length < width || fields.findLastIndex(Boolean) >= width)
        return values.malformed(wrongWidth(fields.length, width));
      if (endsInsideQuotes(line, delimiter) && columns.name !== width - 1) {
        return values.malformed("the line is cut off inside its last field");
      }
      const at = values.stationDay(fields[id]!, fields[date]!);
      if (!at) return;
      const description = describe(fields, columns);
      if (description)
        values.store.describe(at.id, { ...description, ...homeOf(at.id, description.state), year: at.year });
      const amount = parseValue(fields[rain]!);
      if (amount === undefined) return values.malformed(`the amount ${quoted(fields[rain]!)} is not a number`);
      if (amount >= 0 && fields[rain] !== "T") {
        const [start, end] = record.bounds(rain > (columns.name ?? rain) ? rain + record.length - fields.length : rain);
        tallyAmount(
          values.report.counts,
          record.bytes.toString("latin1", start, end),
          record.bytes[start - 1] === 34,
          amount,
        );
      }
      const { keepsHours } = values.store;
      let hasTotal = false;
      for (const element of ["MDPR", "DAPR"] as const) {
        const value = parseValue(fields[columns[element] ?? -1] ?? "") ?? NO_VALUE;
        if (value < 0 || isFlagged[element](fields)) continue;
        values.addMultiDay(at, element, value, keepsHours ? hourIn.MDPR(fields) : 0);
        hasTotal = true;
      }
      if (hasTotal && amount === NO_VALUE) values.count("multiDay");
      else values.add(at, "PRCP", amount, isFlagged.PRCP(fields), keepsHours ? hourIn.PRCP(fields) : 0);
    },
  };
}
