// The four synthetic years of GHCN-Daily as AWS Open Data's Parquet partitions of PRCP, beside the gzipped years.
import { strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cached, peer, race, rainrank } from "./harness.js";
import { OUT } from "./rankers.js";

export async function raceParquet(list: string, years: string): Promise<void> {
  const partitions = await cached("ghcn-parquet", (into) => {
    const [python, ...args] = peer("ghcn_partitions", into, ...readdirSync(years).map((name) => join(years, name)));
    execFileSync(python!, args, { stdio: "inherit" });
  });
  let expected: string | undefined;
  const check = (): void => {
    const ranking = readFileSync(join(OUT, "ranking.csv"), "utf8");
    expected ??= ranking;
    strictEqual(ranking, expected, "The partitions rank otherwise than the gzipped years");
  };
  race("Four years of GHCN-Daily, gzipped and as Parquet", [
    { name: "gzipped years", command: rainrank(list, years, OUT), runs: 3, check },
    { name: "partitions of PRCP", command: rainrank(list, partitions, OUT), runs: 1, check },
    { name: "the partitions again", command: rainrank(list, partitions, OUT), runs: 1, isAgain: true, check },
  ]);
}
