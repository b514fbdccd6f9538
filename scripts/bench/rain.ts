// The case "rain": each row's rain from the gauges around it, timed and compared with the truth.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createAtlas } from "../../src/geo/atlas.js";
import { loadGeography } from "../../src/geo/read-outlines.js";
import { type Contender, cached, peer, race, rainrank, WORK } from "./harness.js";
import { OUT } from "./rankers.js";
import { writeGauges, writeSamples } from "./storms.js";

export async function raceRain(): Promise<void> {
  const folder = await cached("storms", async (into) => {
    const atlas = createAtlas(await loadGeography());
    writeGauges(into, (place) => atlas.stateAt(place)?.code ?? "  ");
    for (const rows of [1e3, 1e6, 1e7]) writeSamples(join(into, `samples-${rows}.csv`), rows);
  });
  const [list, year] = [join(folder, "stations.txt"), join(folder, "2021.csv")];
  const samples = (rows: number): string => join(folder, `samples-${rows}.csv`);
  const [ours, tenfold, few, theirs] = ["ours", "tenfold", "few", "theirs"].map((name) =>
    join(WORK, `rain-${name}.csv`),
  );
  const enrich = (name: string, rows: number, out: string, runs: number): Contender & { out: string } => ({
    name,
    command: rainrank("enrich", samples(rows), "--rain", year, "--locations", list, "--units", "mm", "--out", out),
    runs,
    out,
  });
  const estimates = [
    enrich("rainrank, a million rows", 1e6, ours!, 3),
    enrich("rainrank, a thousand rows", 1e3, few!, 3),
    enrich("rainrank, ten million rows", 1e7, tenfold!, 1),
    {
      name: "pandas and SciPy, a million rows",
      command: peer("rain_nearest", samples(1e6), list, year, theirs!),
      runs: 3,
      out: theirs!,
    },
  ];
  race("The rain of each row, from a year of 20,000 gauges", [
    ...estimates,
    // The standard method adds next to nothing to the scan.
    { name: "reading the gauges alone", command: rainrank(list, year, OUT, "--method", "standard"), runs: 3 },
  ]);
  for (const { name, out } of estimates) {
    const [python, ...args] = peer("rain_error", out);
    console.log(`${name}: ${execFileSync(python!, args, { encoding: "utf8" }).trim()}`);
    rmSync(out);
  }
}
