// Usage: node inflate.mjs FILE... Inflates gzip files side by side, and does nothing with the result.
import { createReadStream } from "node:fs";
import { finished } from "node:stream/promises";
import { createGunzip } from "node:zlib";

const PIECE_BYTES = 1 << 20;

const inflate = (file) =>
  finished(
    createReadStream(file, { highWaterMark: PIECE_BYTES })
      .pipe(createGunzip({ chunkSize: PIECE_BYTES }))
      .resume(),
  );

await Promise.all(process.argv.slice(2).map(inflate));
