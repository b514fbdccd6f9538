// Which members of a zip or a tar file are read.
import { InputError } from "../../errors.js";
import { chooseFiles, isGuide } from "../files/choose.js";
import { collect } from "../files/chunks.js";
import { inMegabytes, LIMITS } from "../files/limits.js";
import { isClutter } from "../files/walk.js";
import type { Container, Member, ZipEntry } from "./container.js";

/** `passed` names the members that have been read already. */
export async function* chosenMembers(
  entries: readonly ZipEntry[],
  { name: file, raw, mostBytes }: Container,
  passed: readonly string[] = [],
): AsyncIterable<Member> {
  if (raw) {
    for (const { name, open } of entries) yield { name, chunks: open() };
    return;
  }
  const most = Math.min(mostBytes, LIMITS.wholeFileBytes);
  let room = most;
  async function bytesOf({ name, open }: ZipEntry): Promise<Buffer> {
    const bytes = await collect(open(), room);
    if (!bytes) throw new InputError(`${name} takes it over the limit of ${inMegabytes(most)}. Unpack it.`, { file });
    room -= bytes.length;
    return bytes;
  }

  const guides = new Map<string, Buffer>();
  for (const entry of entries) if (isGuide(entry.name)) guides.set(entry.name, await bytesOf(entry));
  const all = [...passed, ...entries.map(({ name }) => name)].filter((name) => !isClutter(name));
  const { names, aside, warnings } = chooseFiles({ place: file, names: all, read: (name) => guides.get(name)! });
  const wrong = passed.find((name) => !names.has(name) && !isClutter(name));
  if (wrong !== undefined) {
    const problem = `it holds a Delta table or a Darwin Core archive, in which ${wrong} is not to be read. Unpack it, or give it as a zip.`;
    throw new InputError(problem, { file });
  }
  let warning = warnings.map((text) => text.replace(`${file}: `, "")).join(" ") || undefined;
  for (const { name, open } of entries) {
    if (!names.has(name) && !isClutter(name)) continue;
    const sidecar = async (ending: string): Promise<Buffer | undefined> => {
      const wanted = name.replace(/\.\w+$/, `.${ending}`).toLowerCase();
      const entry = entries.find((other) => other.name.toLowerCase() === wanted);
      return entry && bytesOf(entry);
    };
    yield { name, chunks: open(), isAside: aside.has(name), sidecar, warning };
    if (names.has(name)) warning = undefined;
  }
}
