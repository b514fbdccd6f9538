// A synthetic network ten times as dense as the HCN: each station again under nine other ids, moved by up to 40 km.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { range } from "d3-array";
import { seededRandom } from "../../src/random.js";

export function writeTenfoldHcn(folder: string, list: string, archive: string): void {
  const random = seededRandom("tenfold");
  const rain = execFileSync("tar", ["-xzOf", archive], { encoding: "latin1", maxBuffer: 2 ** 30 });
  const renamed = (text: string, copy: number): string => text.replace(/^(US.)0/gm, `$1${copy}`);
  const moved = (cell: string): string => (Number(cell) + 0.7 * (random() - 0.5)).toFixed(4).padStart(cell.length);
  const stations = range(10).map((copy) =>
    renamed(readFileSync(list, "latin1"), copy).replace(
      /^(.{12})(.{8})(.{10})/gm,
      (_, id, lat, lon) => id + moved(lat) + moved(lon),
    ),
  );
  writeFileSync(join(folder, "stations.txt"), stations.join(""), "latin1");
  mkdirSync(join(folder, "rain"));
  for (const copy of range(10))
    writeFileSync(join(folder, `rain/${copy}.dly.gz`), gzipSync(renamed(rain, copy), { level: 1 }));
}
