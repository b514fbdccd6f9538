/** What the times of a file say about how to read them. */
export interface DateEvidence {
  /** Dates such as 1/31/2022. */
  monthFirst: number;
  /** Dates such as 31/1/2022. */
  dayFirst: number;
  /** The first date, such as 1/2/2022, that reads both ways. */
  ambiguous?: { text: string; line: number };
  /** The first line with each abbreviation of a zone. */
  zones: Record<string, number>;
  /** How often each of FORMS was met, and each offset, as "offset -240". */
  forms: Record<string, number>;
}

export const FORMS = {
  dayNumber: "day number",
  epoch: "epoch",
  /** Epoch seconds within a year of 1970. */
  earlyEpoch: "early epoch",
  /** Ten digits that could be a date and an hour, by whether they are one. */
  compact: "compact",
  notCompact: "not compact",
  /** Dates whose year has two digits. */
  shortYear: "short year",
  /** Times of day as bare digits, by their greatest length. */
  upToFourDigits: "hhmm",
  upToSixDigits: "hhmmss",
} as const;

export function noEvidence(): DateEvidence {
  return { monthFirst: 0, dayFirst: 0, zones: {}, forms: {} };
}

/** Adds the evidence of a later part of the same document. */
export function addDateEvidence(whole: DateEvidence, part: DateEvidence, linesBefore: number): void {
  if (part.ambiguous) whole.ambiguous ??= { ...part.ambiguous, line: part.ambiguous.line + linesBefore };
  whole.monthFirst += part.monthFirst;
  whole.dayFirst += part.dayFirst;
  for (const [zone, line] of Object.entries(part.zones)) whole.zones[zone] ??= line + linesBefore;
  for (const [form, count] of Object.entries(part.forms)) whole.forms[form] = (whole.forms[form] ?? 0) + count;
}
