// The interpolated method: a region's rain is the mean over its land of the estimate from the gauges around it.
import { sum } from "d3-array";
import { monthsField, yardstickFor } from "../../estimate/months.js";
import type { Area } from "../../estimate/patches.js";
import { type Place, placeAt } from "../../estimate/place.js";
import { lossWarnings } from "../../gauges/losses.js";
import { screenGauges } from "../../gauges/screen.js";
import type { Gauge } from "../../gauges/table.js";
import type { NameOf } from "../../geo/places/names.js";
import type { Site } from "../../geo/region.js";
import type { GaugeHabits } from "../../recordings/habits.js";
import { counted, sampled } from "../../wording.js";
import { type Method, NO_REGION } from "../climate.js";
import { createClimates, type Network } from "./climate.js";
import { daysOf } from "./days.js";
import { validate } from "./validation.js";

/** What the method needs beside the recordings. */
export interface Terrain {
  areas: readonly Area[];
  /** Where a station stands, by its id. */
  siteOf(id: string): Site | undefined;
}

const NOTHING_KEPT =
  "The screening of gauges left out every month, and gauges.csv says why. --method standard uses every reading, but reads too wet if dry days have no row. If they have an empty cell, add --missing zero.";

export function interpolatedMethod({ areas, siteOf }: Terrain, habits: GaugeHabits, nameOf: NameOf): Method {
  return (states, onShare) => {
    const places = new Map<Gauge, Place>();
    const unplaced: string[] = [];
    for (const [state, records] of states) {
      for (const record of records) {
        const site = siteOf(record.id);
        const place = site && placeAt(site);
        if (place) places.set({ record, state, position: place.vector }, place);
        else unplaced.push(record.id);
      }
    }
    const { table, years, dropped } = screenGauges([...places.keys()], habits, yardstickFor(habits), (share) =>
      onShare?.(share / 4),
    );
    const numbers = new Map<Gauge, number>();
    const numberOf = (gauge: Gauge): number => numbers.get(gauge) ?? numbers.set(gauge, numbers.size).size - 1;
    const fields = years.map((year) => {
      const found = monthsField(table, year, places);
      return { ...found, numbers: Int32Array.from(found.gauges, ({ gauge }) => numberOf(gauge)) };
    });
    const network: Network = { table, years: fields, gaugeCount: numbers.size };

    // Stations may have been given to an ocean, which has no outline.
    const codes = new Set([NO_REGION, ...areas.map(({ code }) => code)]);
    const all = [...areas, ...[...states.keys()].flatMap((code) => (codes.has(code) ? [] : { code, patches: [] }))];
    const climateOf = createClimates(network);
    const climates = all.map((area, i) => {
      onShare?.(0.25 + (0.75 * i) / all.length);
      return climateOf(area);
    });
    const lack = `Left out ${counted(unplaced.length, "station")} without a position (${sampled(unplaced, 3)}), which the interpolated method needs.`;
    return {
      climates,
      per: "day",
      readings: sum(table.readings, (readings, cell) => (table.covered[cell] ? readings : 0)),
      warnings: [
        ...(unplaced.length > 0 ? [lack] : []),
        ...(numbers.size === 0 && places.size > 0 ? [NOTHING_KEPT] : []),
        ...lossWarnings(table, nameOf),
      ],
      validate: (scales) => validate(network, scales),
      daily: () =>
        daysOf(
          areas.filter((_, i) => climates[i]!.measured),
          fields.map(({ year }) => year),
          [...places].map(([{ record }, place]) => ({ record, place, site: siteOf(record.id)! })),
          habits,
        ),
      dropped,
    };
  };
}
