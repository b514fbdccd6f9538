import { statSync } from "node:fs";
import { eachDocument, fileSource } from "../../src/input/documents.js";
import { packagePath } from "../../src/package-path.js";

/** A synthetic file that samples/make.py wrote. */
export const sample = (name) => packagePath(`test/support/samples/${name}`);

/** Reads a file's grid through. `columns` are those to read, and `options` go to its source. */
export async function readGrid(path, columns = undefined, options = {}) {
  const result = { rows: [] };
  await eachDocument(fileSource({ path, bytes: statSync(path).size }, options), async ({ name, grid }) => {
    for await (const batch of grid.batches(columns)) {
      for (let row = 0; row < batch.length; row++) {
        const all = Array.from({ length: batch.width(row) }, (_, column) => column);
        result.rows.push((columns ?? all).map((column) => batch.cell(row, column)));
      }
    }
    Object.assign(result, { name, head: grid.head, warnings: grid.warnings() });
  });
  return result;
}
