import type { Command } from "commander";
import type { CorrelateOptions } from "../jobs/correlate.js";
import { DEFAULTS } from "../jobs/options.js";
import { correlationsCsv, correlationsText } from "../report/events.js";
import { checkOutFile } from "../report/files/checks.js";
import { writeOutFile } from "../report/files/write.js";
import { counted, grouped } from "../wording.js";
import { addCellFlags, dateOrderFlag, parseInteger, repeated } from "./flags.js";
import type { Terminal } from "./terminal.js";

const PAIRS_SHOWN = 10;
const SIGNIFICANT_BELOW = 0.05;

export function addCorrelate(program: Command, terminal: Terminal): Command {
  const command = program
    .command("correlate")
    .summary("correlate two time series, such as rain and complaints")
    .description("Correlate the columns of two CSV files, matched on time and, where both have one, on region.")
    .argument("<a>", "an aggregate, a daily.csv, or any CSV with a date column")
    .argument("<b>", "the same")
    .requiredOption("--out <file>", "the CSV to write")
    .option("--x <column>", "a column of A; may be repeated (default: every numeric one)", repeated)
    .option("--y <column>", "a column of B; may be repeated (default: every numeric one)", repeated)
    .option("--time-a <column>", "the date column of A, where it cannot be told")
    .option("--time-b <column>", "the date column of B")
    .option("--lags <list>", "by how many periods B follows A, such as 0,1,2 (default: 0)", (text) =>
      text.split(",").map(parseInteger),
    )
    .option("--seed <n>", "seeds the choice of shifts", parseInteger, DEFAULTS.seed)
    .addOption(dateOrderFlag());
  return addCellFlags(command)
    .addHelpText(
      "after",
      "\nExample:\n  rainrank correlate out/daily.csv floods.csv --out pairs.csv --y count --lags 0,1",
    )
    .action(async (a: string, b: string, { out, ...flags }: CorrelateOptions & { out: string }) => {
      const { correlate } = await import("../jobs/correlate.js");
      const { signal } = terminal.io;
      checkOutFile(out, [a, b]);
      const { pairs, warnings, notes } = await correlate(a, b, { ...flags, signal, onProgress: terminal.onProgress });
      await writeOutFile(out, correlationsCsv(pairs), signal);
      terminal.result(correlationsText(pairs.slice(0, PAIRS_SHOWN)));
      terminal.warn(warnings);
      for (const line of notes) terminal.note(line);
      const significant = pairs.filter(({ qValue }) => qValue !== null && qValue < SIGNIFICANT_BELOW).length;
      terminal.note(
        `Wrote ${counted(pairs.length, "pair")} to ${out}, ${grouped(significant)} with q under ${SIGNIFICANT_BELOW}.`,
      );
    });
}
