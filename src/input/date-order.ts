import { InputError } from "../errors.js";
import { quoted } from "../wording.js";
import { type DateEvidence, settleOrder } from "./dates.js";

const REMEDY = "Write the dates as YYYY-MM-DD, or pass --date-order mdy or --date-order dmy.";

/**
 * Fails if a file's dates leave day against month unsettled. With `assumeUs`, dates such as 4/3/2018 that nothing
 * contradicts pass as US dates, and the result is a warning; 4.3.2018 is no US spelling and still fails.
 */
export function checkDateOrder(file: string, evidence: DateEvidence, assumeUs: boolean): string[] {
  const order = settleOrder(evidence);
  if (order === "mixed") {
    const problem = `some dates have the month first and some the day, so the rest cannot be read. ${REMEDY}`;
    throw new InputError(problem, { file });
  }
  if (order !== "open") return [];
  const { text, line } = evidence.ambiguous!;
  const doubt = `no date in the file settles whether ${quoted(text)} has the month or the day first`;
  if (!assumeUs || text.includes(".")) throw new InputError(`${doubt}, so it is ambiguous. ${REMEDY}`, { file, line });
  return [`${file}: ${doubt}. It was read month first, as in the US. If that is wrong, pass --date-order dmy.`];
}
