// The rain at any place, from the gauges around it. docs/method.md has the rules and their reasons.
import { PointTree } from "../geo/point-tree.js";
import { Kriging, MOST_GAUGES } from "./kriging.js";
import { heightFactor, type Place } from "./place.js";

/** A gauge further away says too little. */
export const REACH_KM = 250;

/** Some of the nearest gauges will have no value, so a few more are sought than are needed. */
const FIRST_SOUGHT = MOST_GAUGES + MOST_GAUGES / 2;

/** What a set of gauges measured in each of a series of periods, such as the months or the days of a year. */
export interface Readings {
  places: readonly Place[];
  /** The month, from 0 to 11, in which each period lies. */
  months: readonly number[];
  /** Each is at `period * places.length + gauge`, and is NaN where the gauge has no value. */
  amounts: Float32Array;
}

/**
 * A cursor over the rain that a set of gauges shows. Move it to a place, and ask for any of the periods.
 *
 * @example
 * const field = new RainField(readings);
 * const july = field.moveTo(placeAt({ lat: 40.7, lon: -73.8 })).rainIn(6);
 * console.log(july, field.nearestKm);
 */
export class RainField<Own extends Readings = Readings> {
  /** Of the last estimate: how many gauges it took, their indexes with the nearest first, and their weights. */
  count = 0;
  readonly gauges = new Int32Array(MOST_GAUGES);
  readonly weights: Float64Array;
  /** Of the last estimate: the distance to the nearest gauge, and what the weighted mean was multiplied by for height. */
  nearestKm = Number.NaN;
  lift = 1;

  private readonly tree: PointTree;
  /** The gauges' places again, in arrays of numbers, which are much faster to reach. */
  private readonly vectors: Float64Array;
  private readonly terrains: Float64Array;
  private readonly elevations: Float64Array;
  private readonly kriging = new Kriging();
  private place!: Place;
  private hidden = -1;
  private metresAbove = 0;
  /** The nearest gauges, with a value or not, and how many were asked for. */
  private candidates: number[] = [];
  private sought = 0;

  constructor(readonly readings: Own) {
    const { places } = readings;
    this.tree = new PointTree(places.map(({ vector }) => vector));
    this.vectors = Float64Array.from(places.flatMap(({ vector }) => vector));
    this.terrains = Float64Array.from(places, ({ terrain }) => terrain);
    this.elevations = Float64Array.from(places, ({ elevation, terrain }) => elevation ?? terrain);
    this.weights = this.kriging.weights;
  }

  /** The gauge with the index `hidden` is not used, so that the estimate can be compared with it. */
  moveTo(place: Place, hidden = -1): this {
    this.place = place;
    this.hidden = hidden;
    this.count = 0;
    this.sought = 0;
    return this;
  }

  /** In the unit of the readings. NaN if no gauge within reach has a value. */
  rainIn(period: number): number {
    const { amounts, months, places } = this.readings;
    this.choose(period);
    if (this.count === 0) return Number.NaN;
    let mean = 0;
    for (let i = 0; i < this.count; i++) mean += this.weights[i]! * amounts[period * places.length + this.gauges[i]!]!;
    this.lift = heightFactor(this.place, this.metresAbove, months[period]!);
    return mean * this.lift;
  }

  private seek(count: number): void {
    this.sought = count;
    this.candidates = this.tree.nearest(this.place.vector, count, REACH_KM);
  }

  /** Takes the nearest gauges that have a value, and weighs them unless they are those of the last period. */
  private choose(period: number): void {
    const { amounts, places } = this.readings;
    let count = 0;
    let isNew = false;
    for (let i = 0; count < MOST_GAUGES; i++) {
      if (i === this.sought) this.seek(2 * this.sought || FIRST_SOUGHT);
      const gauge = this.candidates[i];
      if (gauge === undefined) break;
      if (gauge === this.hidden || Number.isNaN(amounts[period * places.length + gauge])) continue;
      isNew ||= count >= this.count || gauge !== this.gauges[count];
      if (isNew) this.kriging.put(count, this.vectors, 3 * gauge, this.place.vector);
      this.gauges[count++] = gauge;
    }
    if (count === this.count && !isNew) return;
    this.count = count;
    if (count > 0) this.weigh();
  }

  private weigh(): void {
    const { elevation, terrain } = this.place;
    this.kriging.solve(this.count);
    this.nearestKm = this.kriging.firstKm;
    // Towns and gauges alike lie below the land around them. So where only that land's height is known, like meets like.
    this.metresAbove = elevation ?? terrain;
    const heights = elevation === undefined ? this.terrains : this.elevations;
    for (let i = 0; i < this.count; i++) this.metresAbove -= this.weights[i]! * heights[this.gauges[i]!]!;
  }
}
