// The one list of words that stand for an empty cell.

/** As R, pandas, databases and spreadsheets write them. */
const EMPTY_WORDS = ["NA", "NaN", "nan", "NaT", "NULL", "null", "<NA>", "#N/A", "\\N", "N/A", "None"];

/** In a column of text these may be real answers, as in "Injuries: None". */
const ANSWERS = ["N/A", "None"];

/** The words that are empty in any column. Their case counts, because "Nan" is a name. */
export const ALWAYS_EMPTY: ReadonlySet<string> = new Set(EMPTY_WORDS.filter((word) => !ANSWERS.includes(word)));

const IN_ANY_CASE = new Set(EMPTY_WORDS.map((word) => word.toUpperCase()));

/** Whether a cell is empty, where a number, a date or a code is expected. */
export function isBlank(text: string): boolean {
  return text === "" || (text.length <= 4 && IN_ANY_CASE.has(text.toUpperCase()));
}
