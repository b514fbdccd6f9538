// The bundled counties. Unlike the other outlines they are gzipped, which keeps the package small.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { OptionError } from "../../errors.js";
import { packagePath } from "../../package-path.js";
import { quoted } from "../../wording.js";
import type { Region } from "../region.js";
import { unpackRegions } from "./packed.js";

/** `property` gives each county its code. */
export function bundledCounties(property = "fips"): Region[] {
  const all = unpackRegions(gunzipSync(readFileSync(packagePath("dist/us-counties.bin.gz"))));
  const [key, known] = [property.toLowerCase(), Object.keys(all[0]!.properties!)];
  if (!known.includes(key))
    throw new OptionError(
      `The counties have no property ${quoted(property)}. --region-property can choose ${known.join(", ")}.`,
    );
  return all.map((county) => ({ ...county, code: String(county.properties![key]) }));
}
