// The .dly layout: a line for each station, month and element, with 31 values of five characters and three flags.
import { daySlot, daysInMonth } from "../../calendar.js";
import { quoted } from "../../wording.js";
import { ID } from "./ids.js";
import { isPlausibleYear, isRainElement, type Layout, NO_VALUE, type RainElement } from "./values.js";

export const DLY_START = new RegExp(String.raw`^${ID}\d{6}[A-Z][A-Z\d*]{3}[ \d-]{4}\d`);

const FIRST_VALUE = 21;
const DAY_WIDTH = 8;

/** An editor may have trimmed the flags of the last day. */
const LEAST_LENGTH = FIRST_VALUE + 30 * DAY_WIDTH + 5;

/** The whole number in five characters, or NaN. */
function valueAt(line: string, start: number): number {
  let at = start;
  while (at < start + 4 && line[at] === " ") at++;
  const sign = line[at] === "-" && at < start + 4 ? -1 : 1;
  let value = 0;
  for (at += sign < 0 ? 1 : 0; at < start + 5; at++) {
    const digit = line.charCodeAt(at) - 48;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : Number.NaN;
  }
  return sign * value;
}

/** A PRCP line counts as one row for each day of its month. Any other line counts as one for each value that it holds. */
export const dlyLayout: Layout = {
  read(line, values) {
    if (!DLY_START.test(line)) return values.malformed(`${quoted(line.slice(0, 26))} is not the start of a .dly line`);
    if (line.length < LEAST_LENGTH)
      return values.malformed(`the line is cut off after ${line.length} of 269 characters`);
    if (line.slice(LEAST_LENGTH + 3).trim() !== "") return values.malformed("the line is longer than 269 characters");
    const [id, year, month] = [line.slice(0, 11), Number(line.slice(11, 15)), Number(line.slice(15, 17))];
    if (!isPlausibleYear(year) || month < 1 || month > 12)
      return values.malformed(`${quoted(line.slice(11, 17))} is not a possible month`);
    const element = line.slice(17, FIRST_VALUE);
    const [isRain, length] = [isRainElement(element), daysInMonth(year, month)];
    let others = 0;
    for (let day = 1, at = FIRST_VALUE; day <= 31; day++, at += DAY_WIDTH) {
      const value = valueAt(line, at);
      if (value === NO_VALUE && (element !== "PRCP" || day > length)) continue;
      if (!isRain) others++;
      else if (Number.isNaN(value))
        values.malformed(`the amount ${quoted(line.slice(at, at + 5))} of day ${day} is not a number`);
      else if (day > length) values.malformed(`there is an amount for day ${day}, in a month of ${length} days`);
      else
        values.add(
          { id, year, slot: daySlot(month, day) },
          element as RainElement,
          value,
          (line[at + 6] ?? " ") !== " ",
        );
    }
    if (others > 0) values.count("otherElement", others);
  },
};
