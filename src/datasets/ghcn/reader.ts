import { isProblem, type Problem } from "../../input/problem.js";
import type { Part, PartReport } from "../../input/scanner.js";
import { decodeText, LF } from "../../input/text/encoding.js";
import { isComment, isEmptyRow } from "../../input/text/fields.js";
import { headLines } from "../../input/text/lines.js";
import type { DailyStore } from "../../recordings/store.js";
import type { AmountUnit } from "../../recordings/units.js";
import type { RecordingsReader } from "../dataset.js";
import { ByYearBytes } from "./by-year-bytes.js";
import { headerLayout, opening } from "./detect.js";
import { Values } from "./values.js";

export function createReader(store: DailyStore): RecordingsReader {
  const bytes = new ByYearBytes(store);
  return {
    open(part: Part, report: PartReport): ((block: Buffer) => void) | Problem {
      const found = opening(part.head);
      if (isProblem(found)) return found;
      const titleLines = part.start === 0 ? found.titleLines : 0;
      const values = new Values(store, part, report);
      let { layout } = found;
      let header = "";
      const unit = (part.known.unit as AmountUnit | undefined) ?? layout.guessUnit?.(headLines(part.head));
      if (unit) report.assumed = { unit };

      const readLine = (line: string): void => {
        if (line === header || isEmptyRow(line) || found.units.includes(line)) return;
        const announced = headerLayout(found.prefix + line);
        if (announced && !isProblem(announced)) {
          // Later parts assume the first layout of the file, so it must be scanned again in one piece.
          if (!part.isWhole && line !== found.header) report.needsWhole = true;
          [layout, header] = [announced, line];
        } else if (isComment(line)) return;
        else if (announced) values.malformed(announced.message);
        else {
          values.unit = (layout.guessUnit && unit) || "tenths-mm";
          layout.read(line, values);
        }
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
    finish: () => bytes.finish(),
  };
}
