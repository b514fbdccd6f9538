// The SQL that Spark runs. Users' text enters it only through `literal`; column names never do, as they go in the job file.
import { EXECUTOR_FILE, RESULT_PREFIX, WHOLE } from "./protocol.js";

/** A whole file reaches the scanner in pieces of this size. */
const PIECE_BYTES = 4 * 1024 * 1024;

/** Escapes all but letters, digits and a few marks, so that nothing can end the string or the statement, or name a variable. */
function literal(text: string): string {
  return `'${text.replace(/[^\w /.:%+-]|-(?=-)/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}'`;
}

export interface Root {
  uri: string;
  /** Whether * and the like are patterns rather than part of a name. */
  glob: boolean;
}

/** As fileKey in protocol.ts. */
const KEY = "regexp_replace(url_decode(replace(_metadata.file_path, '+', '%2B')), '^file:/+', '/')";

/** Encoded as _metadata.file_path is. To add that column, Spark would copy the file's bytes once more. */
const WHOLE_FILE_PATH = "replace(url_encode(path), '+', '%20')";

/** Tables in Spark's in-memory catalog, because a view would hide the _metadata column. */
function tables(roots: readonly Root[]): string {
  const statements = roots.flatMap(({ uri, glob }, i) => {
    const options = `path ${literal(uri)}, recursiveFileLookup 'true', \`__globPaths__\` '${glob}'`;
    return [
      `CREATE TABLE files_${i} USING binaryFile OPTIONS (${options});`,
      `CREATE TABLE lines_${i} USING text OPTIONS (${options}, lineSep '\\n');`,
    ];
  });
  return statements.join("\n");
}

/** Before 3.5.2 Spark wraps base64 in lines, and no setting turns that off. */
function base64(bytes: string): string {
  return `replace(base64(${bytes}), '\\r\\n', '')`;
}

const TABBED = "ROW FORMAT DELIMITED FIELDS TERMINATED BY '\\t'";

/** Pipes rows through a step of executor.ts. */
function transform(columns: string, step: string, results: string): string {
  const command = literal(`"\${RAINRANK_NODE:-node}" ${EXECUTOR_FILE} ${step}`);
  return `SELECT TRANSFORM(${columns}) ${TABBED} USING ${command} AS (${results}) ${TABBED}`;
}

function linesOf(root: number, condition: string): string {
  return `SELECT ${root} AS root, _metadata.file_path AS file, _metadata.file_block_start AS start, ${base64("CAST(value AS BINARY)")} AS bytes FROM lines_${root} WHERE ${condition}`;
}

/** Hadoop unpacks files with these endings when it reads them as text, whatever they hold. */
export const CODEC_ENDING = /\.(?:gz|gzip|bz2|deflate|lz4|snappy|zst|zstd)$/i;

/** Lists the files under each root, and fetches the first lines of the large ones. */
export function surveySql(roots: readonly Root[], partBytes: number): string {
  const large = `_metadata.file_size > ${partBytes} AND NOT lower(_metadata.file_name) RLIKE ${literal(CODEC_ENDING.source)}`;
  const listings = roots.map(
    (_, i) => `SELECT concat('${RESULT_PREFIX}${i} ', length, ' ', _metadata.file_path) FROM files_${i}`,
  );
  const starts = roots.map((_, i) => linesOf(i, `${large} AND _metadata.file_block_start = 0`));
  return `${tables(roots)}
${listings.join("\nUNION ALL ")};
${transform("root, file, start, bytes", "head", "line STRING")} FROM (${starts.join("\nUNION ALL ")});
`;
}

/** Scans each partition, shuffles the results by key, and merges each key. `cut` has the keys of the files to read by line. */
export function scanSql(roots: readonly Root[], cut: readonly string[]): string {
  const isCut = cut.length > 0 ? `${KEY} IN (${cut.map(literal).join(", ")})` : "false";
  const sources = roots.flatMap((_, i) => [
    `SELECT ${i} AS root, ${WHOLE_FILE_PATH} AS file, ${WHOLE}L AS start, ${base64(`substring(content, piece * ${PIECE_BYTES} + 1, ${PIECE_BYTES})`)} AS bytes
     FROM (SELECT * FROM files_${i} WHERE NOT ${isCut})
     LATERAL VIEW explode(sequence(0, CAST((length - 1) DIV ${PIECE_BYTES} AS INT))) AS piece`,
    ...(cut.length > 0 ? [linesOf(i, isCut)] : []),
  ]);
  return `${tables(roots)}
${transform("key, message", "merge", "line STRING")} FROM (
  SELECT * FROM (
    ${transform("root, file, start, bytes", "scan", "key STRING, message STRING")}
    FROM (${sources.join("\n    UNION ALL ")})
  ) CLUSTER BY key
);
`;
}
