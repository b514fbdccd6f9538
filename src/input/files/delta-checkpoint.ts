// A program that turns the Parquet checkpoint on its standard input into lines of a Delta log.
import { buffer } from "node:stream/consumers";
import { parquetMetadata, parquetReadObjects, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { Action } from "./delta-log.js";

const NEEDED = ["add", "metaData", "protocol", "sidecar"];

async function convert(): Promise<void> {
  const file = new Uint8Array(await buffer(process.stdin)).buffer;
  const names = parquetSchema(parquetMetadata(file)).children.map(({ element }) => element.name);
  const columns = NEEDED.filter((name) => names.includes(name));
  const actions = (await parquetReadObjects({ file, columns, compressors })) as Action[];
  const lines = actions.map(({ add, ...rest }) =>
    JSON.stringify({ ...rest, add: add && { path: add.path, deletionVector: add.deletionVector } }, (_, value) =>
      typeof value === "bigint" ? Number(value) : value,
    ),
  );
  process.stdout.write(lines.join("\n"));
}

void convert();
