// The entry point of the thread that helps to estimate the rain of rows. It answers each batch in turn.
import { type MessagePort, workerData } from "node:worker_threads";
import type { CalendarYear } from "../../estimate/days/calendar-year.js";
import { DailyRain } from "../../estimate/days.js";
import { type Batch, type BatchRules, estimateBatch } from "./batch.js";

export interface Setup {
  port: MessagePort;
  /** Those in which any gauge has a row. */
  years: readonly number[];
  rules: BatchRules;
}

/** A year is sent before the first batch that needs it. */
export type Request = { year: number; calendar: CalendarYear } | { batch: Batch };

const { port, years, rules }: Setup = workerData;
const calendars = new Map<number, CalendarYear>();
const rain = new DailyRain(years, (year) => calendars.get(year)!);

port.on("message", (request: Request) => {
  if ("batch" in request) port.postMessage(estimateBatch(request.batch, rain, rules));
  else calendars.set(request.year, request.calendar);
});
