import { isProblem, type Problem } from "../../input/problem.js";
import type { Part, PartReport } from "../../input/scanner.js";
import { decodeText, LF } from "../../input/text/encoding.js";
import { isComment, isEmptyRow } from "../../input/text/fields.js";
import { DateReader } from "../../input/time/dates.js";
import type { DailyStore } from "../../recordings/store.js";
import type { RecordingsReader } from "../dataset.js";
import { ByYearBytes } from "./by-year-bytes.js";
import { headerLayout, isHeader, NO_ROWS, opening } from "./detect.js";
import { dlyLayout } from "./dly.js";
import { Values } from "./values.js";

/** Rain with a fraction, which shows that someone has converted the amounts. */
const CONVERTED = /PRCP"?(?:,"?\d+\.|[;\t|]"?\d+[.,])0*[1-9]/;

export function createReader(store: DailyStore): RecordingsReader {
  let bytes = new ByYearBytes(store);
  return {
    open(part: Part, report: PartReport): ((block: Buffer) => void) | Problem {
      const isTable =
        part.grid?.hasNames || part.known.reader === "table" || CONVERTED.test(part.head.toString("latin1"));
      const found = isTable ? NO_ROWS : opening(part.head);
      if (isProblem(found)) return found;
      const titleLines = part.start === 0 ? found.titleLines : 0;
      const values = new Values(store, report, "tenths-mm");
      const dates = new DateReader(part.dateOrder);
      report.dates = dates.evidence;
      let { layout } = found;

      const readLine = (line: string): void => {
        const announced = headerLayout(line);
        if (announced) {
          // Later parts assume the first layout of the file, so it must be scanned again in one piece.
          if (!part.isWhole && report.lines > titleLines + Number(part.start === 0)) report.needsWhole = true;
          layout = announced;
        } else if (isEmptyRow(line) || isComment(line)) return;
        else if (layout !== dlyLayout && isHeader(line)) report.counts.otherHeaders = 1;
        else layout.read(line, values, dates);
      };

      return (block) => {
        for (let at = 0; at < block.length; ) {
          if (layout.isByYear && report.lines >= titleLines) at = bytes.read(block, at, values);
          if (at === block.length) return;
          const end = block.indexOf(LF, at);
          if (++report.lines > titleLines) readLine(decodeText(block.subarray(at, end)).replace(/\r+$/, ""));
          at = end + 1;
        }
      };
    },
    finish() {
      bytes.finish();
      bytes = new ByYearBytes(store);
    },
  };
}
