// CSV with a row for each station, date and element, in tenths of a millimetre: NOAA's by_year and by_station files.

import { daySlot } from "../../calendar.js";
import { isBlank } from "../../input/cells/empty.js";
import { isTrace, parseMeasure } from "../../input/cells/numbers.js";
import { wrongWidth } from "../../input/table/bad-rows.js";
import { splitFields } from "../../input/text/fields.js";
import { dateOfReading, readEitherOrder } from "../../input/time/dates.js";
import { quoted } from "../../wording.js";
import { parseHour } from "./hours.js";
import { parseId } from "./ids.js";
import { isPlausibleYear, isRainElement, type Layout, NO_VALUE } from "./values.js";

export const NOAA_ORDER = ["ID", "DATE", "ELEMENT", "DATA_VALUE", "M_FLAG", "Q_FLAG", "S_FLAG", "OBS_TIME"];

/** A spreadsheet may drop empty cells at the end, but a row that ends before its quality flag could be cut short. */
const LEAST_FIELDS = 6;

export function isByYearRow([id, date = "", element = "", value]: readonly string[]): boolean {
  return Boolean(parseId(id) && readEitherOrder(date)) && /^[A-Z][A-Z\d*]{3}$/.test(element) && value !== undefined;
}

export function byElementLayout(delimiter: string): Layout {
  return {
    isByYear: delimiter === ",",
    read(line, values, dates) {
      const fields = splitFields(line, delimiter);
      const [station = "", day = "", element = "", value = "", , quality = "", , hour] = fields;
      const name = element.toUpperCase();
      if (fields.length < LEAST_FIELDS || fields.findLastIndex(Boolean) >= NOAA_ORDER.length)
        return values.malformed(wrongWidth(fields.length, NOAA_ORDER.length));
      if (name.length !== 4) return values.malformed(`${quoted(name)} is not an element such as PRCP`);
      if (!isRainElement(name)) return values.count("otherElement");
      const id = parseId(station);
      if (id === undefined) return values.malformed(`${quoted(station)} is not a GHCN station id`);
      const date = dateOfReading(dates.read(day, values.report.lines));
      if (!date || !isPlausibleYear(date.year)) return values.malformed(`${quoted(day)} is not a possible date`);
      const amount = isBlank(value) ? NO_VALUE : isTrace(value) ? 0 : parseMeasure(value);
      if (!Number.isInteger(amount))
        return values.malformed(`the amount ${quoted(value)} is not in whole tenths of a millimetre`);
      const at = { id, year: date.year, slot: daySlot(date.month, date.day) };
      values.add(at, name, amount!, !isBlank(quality), values.store.keepsHours ? parseHour(hour) : 0);
    },
  };
}
