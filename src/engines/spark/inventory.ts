// Which files a Spark job is to read. Local paths are listed here, by the local engine's rules; URIs are listed by Spark.
import { resolve } from "node:path";
import { InputError } from "../../errors.js";
import { isPlainText } from "../../input/documents.js";
import { chooseFiles } from "../../input/files/choose.js";
import { readHead } from "../../input/files/chunks.js";
import { isClutter, isUri, listInputs } from "../../input/files/walk.js";
import { decode, fileKey, type SparkFile } from "./protocol.js";
import { CODEC_ENDING, type Root, surveySql } from "./sql.js";
import { type Submission, submit } from "./submit.js";

export interface Inventory {
  roots: Root[];
  files: SparkFile[];
  warnings: string[];
}

/** Spark would skip these silently, or fail on them. */
function checkName({ key, name }: SparkFile, root: string): void {
  const names = key.slice(root === key ? key.lastIndexOf("/") : root.length).split("/");
  if (names.some((part) => /^\.|^_[^=]*$|\._COPYING_$/.test(part)) || key.includes(":")) {
    throw new InputError(
      "Spark does not read a name that starts with . or _, or holds a colon. Rename it, or use the local engine.",
      { file: name },
    );
  }
}

async function listLocally(
  paths: readonly string[],
  exclude: readonly string[] | undefined,
  partBytes: number,
  into: Inventory,
): Promise<void> {
  const { files, warnings } = listInputs(
    paths.filter((path) => !isUri(path)),
    exclude,
  );
  into.warnings.push(...warnings);
  for (const { path: name, bytes, isAside } of files) {
    const root = paths.findIndex((path) => name === path || name.startsWith(path.replace(/\/?$/, "/")));
    if (bytes === 0) continue;
    const file: SparkFile = {
      key: resolve(name),
      root,
      name,
      bytes,
      isAside,
      head: bytes > partBytes && !CODEC_ENDING.test(name) ? await readHead(name) : undefined,
    };
    checkName(file, resolve(paths[root]!));
    into.files.push(file);
  }
}

async function listRemotely(roots: readonly Root[], partBytes: number, submission: Submission): Promise<SparkFile[]> {
  const files: SparkFile[] = [];
  const heads = new Map<string, Uint8Array>();
  for (const line of await submit(surveySql(roots, partBytes), "", submission)) {
    const [, root, bytes, uri] = /^(\d+) (\d+) (.+)$/.exec(line) ?? [];
    if (uri === undefined) {
      const { file, head } = decode<{ file: string; head: Uint8Array }>(line);
      heads.set(file, head);
    } else if (Number(bytes) > 0 && !isClutter(uri))
      files.push({ key: fileKey(uri), root: Number(root), name: fileKey(uri), bytes: Number(bytes) });
  }
  return files.map((file) => ({ ...file, head: heads.get(file.key) }));
}

/** Spark has left out hidden files. Only names are known here, so a Darwin Core archive's core cannot be told. */
function chooseRemotely(files: readonly SparkFile[], { uri }: Root, into: Inventory): SparkFile[] {
  if (files.length < 2) return [...files];
  const read = (file: string): Buffer => {
    if (!files.some(({ key }) => /\/(?:occurrence|verbatim|event|taxon|eml)\.\w+$/i.test(key))) return Buffer.alloc(0);
    const problem =
      "this folder is a Darwin Core archive, whose tables repeat each other. Name its core, or give its zip.";
    throw new InputError(problem, { file });
  };
  const { names, aside, warnings } = chooseFiles({ place: uri, names: files.map(({ key }) => key), read });
  into.warnings.push(...warnings);
  return files.filter(({ key }) => names.has(key)).map((file) => ({ ...file, isAside: aside.has(file.key) }));
}

export async function takeInventory(
  paths: readonly string[],
  exclude: readonly string[] | undefined,
  partBytes: number,
  submission: Submission,
): Promise<Inventory> {
  const roots = paths.map((path) =>
    isUri(path) ? { uri: path, glob: path.includes("*") } : { uri: `file://${resolve(path)}`, glob: false },
  );
  const inventory: Inventory = { roots, files: [], warnings: [] };
  await listLocally(paths, exclude, partBytes, inventory);
  const remote = roots.filter((_, i) => isUri(paths[i]!));
  const listed = new Set(inventory.files.map(({ key }) => key));
  const excluded = (exclude ?? []).map((path) => `${resolve(path)}/`);
  const found = remote.length > 0 ? await listRemotely(remote, partBytes, submission) : [];
  const wanted = found.filter(({ key }) => !excluded.some((path) => `${key}/`.startsWith(path)));
  const chosen = remote.flatMap((root, i) =>
    chooseRemotely(
      wanted.filter((file) => file.root === i),
      root,
      inventory,
    ),
  );
  for (const file of chosen) {
    if (listed.has(file.key)) continue;
    listed.add(file.key);
    inventory.files.push({ ...file, root: roots.indexOf(remote[file.root]!) });
  }
  if (inventory.files.length === 0)
    throw new InputError("Spark finds no file with anything in it here. Check the path.", { file: paths.join(", ") });
  for (const file of inventory.files) if (file.head && !isPlainText(Buffer.from(file.head))) file.head = undefined;
  return inventory;
}
