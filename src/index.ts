// The library's public surface. Nothing here prints, exits or writes a result.
export { EngineError, InputError, OptionError, RainrankError } from "./errors.js";
export type { FunctionName } from "./events/functions.js";
export type { ColumnRef, ValueSpec } from "./events/job.js";
export type { Correlation } from "./events/pairs.js";
export type { Resolution } from "./events/periods.js";
export type { Contradiction, Decision } from "./geo/infer.js";
export type { Placement, PlacementMethod } from "./geo/place.js";
export { type AggregateOptions, type AggregateResult, type AggregateRow, aggregate } from "./jobs/aggregate.js";
export { type CorrelateOptions, type CorrelateResult, correlate } from "./jobs/correlate.js";
export { rank } from "./jobs/rank.js";
export type { Audit, AuditedStation, DailyRainfall, RankOptions, RankResult, RankSettings } from "./jobs/rank-types.js";
export { inferStates, locate, type StationOptions, type StationsResult } from "./jobs/stations.js";
export type { Progress } from "./progress.js";
export type { RowOutcomes } from "./ranking/assign.js";
export type { DroppedGauge } from "./ranking/climate.js";
export type { MonthlyAverage, RankedState } from "./ranking/rank-states.js";
export type { Position, Station } from "./stations/station.js";
