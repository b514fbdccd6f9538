// The library's public surface. Nothing here prints or exits, and only enrich writes a file.

export type { FunctionName } from "./aggregate/functions.js";
export type { ValueSpec } from "./aggregate/job.js";
export type { AggregateRow } from "./aggregate/results.js";
export type { PairDetails } from "./correlate/all-pairs.js";
export type { Correlation } from "./correlate/pairs.js";
export type { NoRain } from "./enrich/rain/tally.js";
export { EngineError, InputError, OptionError, RainrankError } from "./errors.js";
export type { DailyValidation } from "./estimate/days.js";
export type { Contradiction } from "./geo/infer.js";
export type { Placement, PlacementMethod } from "./geo/place.js";
export type { ColumnRef } from "./input/table/columns.js";
export type { Resolution } from "./input/time/periods.js";
export type { RainAccount } from "./jobs/rain/estimator.js";
export type { FetchAdvice } from "./jobs/rain/missing-years.js";
export { type RainAtOptions, type RainAtResult, type RainRow, type RowEstimate, rainAt } from "./jobs/rain/rain-at.js";
export { rank } from "./jobs/rank/rank.js";
export type {
  Audit,
  AuditedStation,
  DailyRainfall,
  DroppedGauge,
  MatchedStation,
  RankOptions,
  RankResult,
  RankSettings,
} from "./jobs/rank/types.js";
export type { Decision } from "./jobs/stations/geo-stage.js";
export {
  type GivenStation as Station,
  inferStates,
  locate,
  type StationOptions,
  type StationsResult,
} from "./jobs/stations/stations.js";
export { type AggregateOptions, type AggregateResult, aggregate } from "./jobs/tables/aggregate.js";
export { type CorrelateOptions, type CorrelateResult, correlate } from "./jobs/tables/correlate.js";
export { enrich } from "./jobs/tables/enrich.js";
export type { EnrichOptions, EnrichResult } from "./jobs/tables/enrich-rows.js";
export type { Progress } from "./progress.js";
export type { MonthlyAverage, RankedState, Validation, YearlyAverage } from "./ranking/ranked-state.js";
export type { RowOutcomes } from "./ranking/row-outcomes.js";
export type { Position } from "./stations/station.js";
