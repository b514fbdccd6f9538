import { basename } from "node:path";
import { type Command, Option } from "commander";
import type { CorrelateOptions } from "../jobs/tables/correlate.js";
import { checkOutFile } from "../output/checks.js";
import { writeOutFile } from "../output/commit.js";
import { pageBeside, writeWithPage } from "../report/folder.js";
import { counted } from "../wording.js";
import { addCellFlags, byFlag, COMMON, choice, dateOrderFlag, parseInteger, repeated } from "./flags.js";
import type { Terminal } from "./terminal.js";

const PAIRS_SHOWN = 10;
const PAIRS_DRAWN = 5;

export function addCorrelate(program: Command, terminal: Terminal): Command {
  const command = program
    .command("correlate")
    .summary("correlate two time series, such as rain and complaints")
    .description("Correlate the columns of one or two tables, matched on time and, where both have one, on region.")
    .argument("<a>", "an aggregate, a daily.csv, or any table with a date column")
    .argument("[b]", "the same (default: pair the columns of A with each other)")
    .optionsGroup(COMMON)
    .requiredOption("--out <file>", "the CSV to write")
    .option("--x <column>", "a column of A; may be repeated (default: every numeric one)", repeated)
    .option("--y <column>", "a column of B; may be repeated (default: every numeric one)", repeated)
    .option("--lags <list>", "by how many periods B follows A, such as 0,1,2 (default: 0)", (text) =>
      text.split(",").map(parseInteger),
    )
    .option("--pool", "add one correlation over all regions")
    .option("--html", "also write a page of charts beside the CSV")
    .optionsGroup("Reading the tables:")
    .option("--time-a <column>", "the date column of A (default: found by its values)")
    .option("--time-b <column>", "the date column of B")
    .addOption(byFlag())
    .addOption(
      choice(
        "--absent <rule>",
        "what a period without a row counts as (default: zero for an aggregate's counts and sums)",
        "absent",
      ),
    )
    // It has no effect, and is accepted for the scripts that still pass it.
    .addOption(new Option("--seed <n>").argParser(parseInteger).hideHelp())
    .addOption(dateOrderFlag());
  return addCellFlags(command)
    .addHelpText("after", "\nExample:\n  rainrank correlate out/daily.csv floods.csv --out pairs.csv --lags 0,1")
    .action(
      async (
        a: string,
        b: string | undefined,
        { out, html, ...flags }: CorrelateOptions & { out: string; html?: boolean },
      ) => {
        const { correlate } = await import("../jobs/tables/correlate.js");
        const { signal } = terminal.io;
        const { correlationsCsv, correlationsText, verdict } = await import("../report/correlations.js");
        const written = html ? [out, pageBeside(out)] : [out];
        for (const path of written) checkOutFile(path, [a, b]);
        const result = await correlate(a, b, {
          ...flags,
          details: html ? PAIRS_DRAWN : 0,
          signal,
          onProgress: terminal.onProgress,
        });
        const { pairs, findings, warnings, notes } = result;
        if (html) {
          const page = (await import("../report/html/correlate-page.js")).correlateHtml(result, [
            basename(a),
            basename(b ?? a),
          ]);
          warnings.push(...(await writeWithPage(out, correlationsCsv(pairs), page, signal)));
        } else await writeOutFile(out, correlationsCsv(pairs), signal);
        // A pooled row was asked for, so it is shown however weak it is.
        const shown = findings
          .filter(({ region }, i) => i < PAIRS_SHOWN || (flags.pool && region === "pooled"))
          .slice(0, 2 * PAIRS_SHOWN);
        terminal.result(`${correlationsText(shown)}\n${verdict(result)}\n`);
        terminal.warn(warnings);
        for (const line of notes) terminal.note(line);
        terminal.note(`Wrote ${counted(pairs.length, "pair")} to ${written.join(" and ")}.`);
      },
    );
}
