// CSV with a row for each station, date and element, in tenths of a millimetre: NOAA's by_year and by_station files.

import { isBlank } from "../../input/cells/empty.js";
import { wrongWidth } from "../../input/table/bad-rows.js";
import { findColumns, splitFields } from "../../input/text/fields.js";
import { quoted } from "../../wording.js";
import { parseHour } from "./hours.js";
import { isRainElement, type Layout, parseValue } from "./values.js";

const ALIASES = {
  id: ["ID", "STATION", "STATIONID"],
  date: ["DATE", "YEARMONTHDAY"],
  element: ["ELEMENT"],
  value: ["DATAVALUE", "VALUE"],
  quality: ["QFLAG", "QUALITYFLAG", "QUALITY", "QCFLAG", "FLAGQ", "FLQ", "QC", "QF", "Q"],
  hour: ["OBSTIME", "OBSERVATIONTIME", "TIMEOFOBSERVATION"],
} as const;

export const NOAA_ORDER = ["ID", "DATE", "ELEMENT", "DATA_VALUE", "M_FLAG", "Q_FLAG", "S_FLAG", "OBS_TIME"];

export function byElementLayout(header: readonly string[], delimiter: string): Layout | undefined {
  const { id, date, element, value, quality, hour: named } = findColumns(header, ALIASES);
  if (id === undefined || date === undefined || element === undefined || value === undefined) return undefined;
  // A spreadsheet may drop empty cells at the end, but a row that ends before its quality flag could be cut short.
  const leastWidth = Math.max(id, date, element, value, quality ?? 0) + 1;
  const isInNoaaOrder = header.length === 8 && [id, date, element, value, quality].join() === "0,1,2,3,5";
  const hour = named ?? (isInNoaaOrder ? 7 : undefined);
  return {
    isByYear: delimiter === "," && isInNoaaOrder && hour === 7,
    read(line, values) {
      const fields = splitFields(line, delimiter);
      const name = fields[element]?.toUpperCase() ?? "";
      const isTooLong = fields.findLastIndex(Boolean) >= header.length;
      if (fields.length < leastWidth || isTooLong) return values.malformed(wrongWidth(fields.length, header.length));
      if (name.length !== 4) return values.malformed(`${quoted(name)} is not an element such as PRCP`);
      if (!isRainElement(name)) return values.count("otherElement");
      const at = values.stationDay(fields[id]!, fields[date]!);
      if (!at) return;
      const amount = parseValue(fields[value]!);
      if (!Number.isInteger(amount))
        return values.malformed(`the amount ${quoted(fields[value]!)} is not in whole tenths of a millimetre`);
      // With only the four columns that are needed, whoever cut the file down may have left out the failed values too.
      if (quality === undefined && header.length > 4) values.report.counts.withoutQuality = 1;
      const readAt = values.store.keepsHours && hour !== undefined ? parseHour(fields[hour]) : 0;
      values.add(at, name, amount!, quality !== undefined && !isBlank(fields[quality]!), readAt);
    },
  };
}
