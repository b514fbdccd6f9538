import type { ScanCache } from "../engines/local/cache/folder.js";
import { LocalEngine } from "../engines/local/engine.js";
import type { Engine } from "../engines/plan.js";
import { OptionError } from "../errors.js";
import { type CacheOptions, DEFAULTS, type ScanOptions } from "./options/options.js";

async function openCache({ cache }: CacheOptions): Promise<ScanCache | undefined> {
  return cache ? new (await import("../engines/local/cache/folder.js")).ScanCache(cache) : undefined;
}

/** Opens the chosen engine on some inputs for as long as `use` runs. */
export async function withEngine<Result>(
  paths: readonly string[],
  options: ScanOptions & CacheOptions,
  use: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  if (options.engine !== "spark" && (options.master !== undefined || Object.keys(options.conf ?? {}).length > 0)) {
    throw new OptionError("--master and --conf are settings for Spark. Add --engine spark.");
  }
  const engine: Engine =
    options.engine === "spark"
      ? new (await import("../engines/spark/engine.js")).SparkEngine(paths, {
          ...options,
          master: options.master ?? DEFAULTS.master,
        })
      : new LocalEngine(paths, options, await openCache(options));
  try {
    return await use(engine);
  } finally {
    engine.close();
  }
}
