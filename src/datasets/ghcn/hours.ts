// OBS-TIME: the local time at which a gauge was read, as HHMM.

/** The nearest hour from 1 to 24, or 0 for what is no time of day. */
export function hourOf(hhmm: number): number {
  const minutes = hhmm % 100;
  if (!(hhmm <= 2400 && minutes < 60)) return 0;
  return (hhmm - minutes) / 100 + (minutes >= 30 ? 1 : 0) || 24;
}

/** Other programs write 0700 as 700, 700.0 or 07:00, and 0000 as 0. A bare 7 could be an hour or a minute, so it is unknown. */
export function parseHour(text: string | undefined): number {
  const match = /^(?:(\d{3,4}|0)(?:[.,]0+)?|(\d\d?):(\d\d)(?::00)?)$/.exec(text?.trim() ?? "");
  return match ? hourOf(Number(match[1] ?? match[2]! + match[3]!)) : 0;
}
