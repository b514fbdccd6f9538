// Rewrites unusual spellings of a time as ones that dates.ts reads.

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
/** As C and Java print a time: Mar 14 08:00:00 UTC 2022. */
const YEAR_AFTER_CLOCK = /^([a-z]{3} +\d\d?) (\d\d?:.*) (\d{4})$/i;

/** The year before the first of each era, in Japan and in Taiwan. */
const ERAS: Readonly<Record<string, number>> = {
  明治: 1867,
  大正: 1911,
  昭和: 1925,
  平成: 1988,
  令和: 2018,
  民國: 1911,
};

/** Chinese, Japanese and Korean, as in 2022年1月2日(日) 午後2時30分. */
function withoutCjk(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/^(明治|大正|昭和|平成|令和|民國) ?(\d+|元)/, (_, era, year) => String(ERAS[era]! + (Number(year) || 1)))
    .replace(/\((?:[月火水木金土日]|[월화수목금토일])\)|[月火水木金土日]曜日|星期.|.요일/, "")
    .replace(
      /^(\d{4}) ?[年년](?: ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?)? */,
      (_, ...parts) => `${parts.slice(0, 3).filter(Boolean).join("-")} `,
    )
    .replace(/^(\d{4})\. (\d\d?)\. (\d\d?)\.?/, "$1-$2-$3")
    .replace(
      /(\d\d?) ?[時时点시](?: ?(\d\d?) ?[分분](?: ?\d\d? ?[秒초])?)?/,
      (_, hour, minute = 0) => `${hour}:${minute}`,
    )
    .replace(/(?:午前|上午|오전) ?([\d:]+)/, "$1 AM")
    .replace(/(?:午後|下午|오후) ?([\d:]+)/, "$1 PM")
    .trim();
}

export function respelt(text: string): string {
  return (/[^ -~]/.test(text) || /^\d{4}\. /.test(text) ? withoutCjk(text) : text)
    .replace(WEEKDAY, "")
    .replace(YEAR_AFTER_CLOCK, "$1 $3 $2")
    .replace(/^(\d{10}):(\d\d)$/, (_, hour, rest) => `${hour.slice(0, 8)} ${hour.slice(8)}:${rest}`);
}

/** Both ends of an ISO 8601 range, in full. The end may leave out what it shares with the start: 2019-05-03/05. */
export function endsOfRange(text: string): [string, string] | undefined {
  const [, start, end] = /^(\d{4}(?:-\d\d[^/]*|(?=\/\d{4}$)))\/(\d[^/]*)$/.exec(text) ?? [];
  if (!start || !end) return undefined;
  if (/^\d{4}/.test(end)) return [start, end];
  const shared = /^\d\d:/.test(end) ? 11 : start.split("T")[0]!.length - end.split("T")[0]!.length;
  return [start, start.slice(0, shared) + end];
}
