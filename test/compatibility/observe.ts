// Uses a build of rainrank as a script or a program would, and returns what they would see.
import { execFile } from "node:child_process";
import { appendFileSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { parse } from "csv-parse/sync";
import { prepareInputs } from "./inputs.js";
import { CALLS, COMMANDS, OPTIONS, RERUNS } from "./uses.js";

/** Wording and timing are not promised, and checksums follow the wording. */
const FREE_TO_CHANGE = ["reason", "warnings", "notes", "caveats", "gaugeless", "checksums", "runtimeSeconds"];
const MOST_ITEMS = 60;
/** The flags with a value that a command accepts although its help leaves them out. */
const HIDDEN_FLAGS = { correlate: ["--seed"] };

/** Plain JSON without what is free to change. A long list is reduced to its length and evenly spaced items. */
function promised(value) {
  const reduce = (key, item) => {
    if (FREE_TO_CHANGE.includes(key)) return typeof item;
    if (!Array.isArray(item) || item.length <= MOST_ITEMS) return item;
    return { length: item.length, sample: item.filter((_, i) => i % Math.ceil(item.length / MOST_ITEMS) === 0) };
  };
  return JSON.parse(JSON.stringify(value, reduce));
}

function readOutput(path) {
  const text = readFileSync(path, "utf8");
  if (/json$/.test(path)) return JSON.parse(text);
  // Columns are keyed by position too, because new ones may only be appended.
  if (path.endsWith(".csv")) return { header: { ...parse(text)[0] }, rows: parse(text, { columns: true }) };
  if (path.endsWith("ranking.txt")) return text.match(/^ *(?:Rank|\d+|-) {2}.*/gm);
  return text.length > 0;
}

export async function run(root, command, cwd) {
  const args = [join(root, "dist/cli.cjs"), ...command.split(" ")];
  return (await promisify(execFile)(process.execPath, args, { cwd })).stdout;
}

const libraryOf = (root) => import(pathToFileURL(join(root, "dist/index.js")).href);

async function command(root, name, folder) {
  await run(root, COMMANDS[name], prepareInputs(folder));
  const out = join(folder, "out");
  return promised(Object.fromEntries(readdirSync(out).map((file) => [file, readOutput(join(out, file))])));
}

async function call(root, name, folder) {
  prepareInputs(folder);
  return promised(await CALLS[name](await libraryOf(root), (file) => join(folder, file)));
}

/** Which of the stored files are still there, and which were moved aside as edited. */
async function rerun(root, name, folder) {
  const [stored, again, edited] = RERUNS[name];
  const out = join(prepareInputs(folder), "out");
  cpSync(join(folder, stored), out, { recursive: true });
  if (edited) appendFileSync(join(out, edited), "my note\n");
  const before = readdirSync(out);
  await run(root, again, folder);
  const after = readdirSync(out).sort();
  return { left: after.filter((file) => before.includes(file)), kept: after.filter((file) => file.includes(".kept-")) };
}

/** Each flag's entry in the help of a command, on one line. A hidden flag has what the command says when it lacks its value. */
async function helpEntries(root, name) {
  const entries = (await run(root, `help ${name}`)).matchAll(/^ {2}(--[\w-]+)(.*(?:\n {3,}.*)*)/gm);
  const shown = [...entries].map(([, flag, text]) => [flag, text.replace(/\s*\n\s*/g, " ")]);
  const refusals = (HIDDEN_FLAGS[name] ?? []).map((flag) => run(root, `${name} ${flag}`).catch((e) => e.stderr));
  const hidden = (await Promise.all(refusals)).join("").matchAll(/'(--[\w-]+)( <\w+>)' argument missing/g);
  return [...[...hidden].map(([, flag, value]) => [flag, value]), ...shown];
}

async function flags(root, name) {
  const entries = await helpEntries(root, name);
  return Object.fromEntries(
    entries.map(([flag, text]) => [flag, text.startsWith(" <") ? "takes a value" : "a switch"]),
  );
}

/** The choices and the default of each flag. A default that the help describes in words shows in the commands' results. */
async function values(root, name) {
  const valuesIn = (text) => {
    const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(text)?.[1].match(/[\w-]+/g) ?? [];
    return { choices: setOf(choices), default: /default: ("[^"]*"|\d+)\)/.exec(text)?.[1] };
  };
  return promised(Object.fromEntries((await helpEntries(root, name)).map(([flag, text]) => [flag, valuesIn(text)])));
}

/** A function refuses NaN for an option that it knows, and only warns of an option that it does not know. */
async function options(root, name, folder) {
  const library = await libraryOf(root);
  const { args, needs, names } = OPTIONS[name];
  const inFolder = (value) => (typeof value === "string" ? join(folder, value) : value);
  const required = Object.fromEntries(Object.entries(needs ?? {}).map(([key, value]) => [key, inFolder(value)]));
  const known = {};
  for (const option of [...names.split(" "), "noSuchOption"]) {
    const outcome = await library[name](...args.map(inFolder), { ...required, [option]: Number.NaN }).catch((e) => e);
    known[option] = outcome instanceof library.OptionError;
  }
  return known;
}

/** The names that TypeScript can import. Types leave no trace in the build. */
function types(root) {
  const lists = readFileSync(join(root, "src/index.ts"), "utf8").matchAll(/^export (?:type )?\{([^}]*)\}/gm);
  return setOf([...lists].flatMap(([, list]) => list.match(/\w+(?=\s*(?:,|$))/g)));
}

/** As an object, so that more names may be added. */
function setOf(names) {
  return Object.fromEntries(names.map((name) => [name, true]));
}

/** Each takes a built checkout, the name of a use, and an empty folder. */
export const OBSERVERS = { command, call, rerun, flags, values, options, types };
