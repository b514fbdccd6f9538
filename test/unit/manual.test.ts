import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { RANK_RULES } from "../../src/jobs/rank/types.js";
import { packagePath } from "../../src/package-path.js";

const DOCS = readdirSync(packagePath("docs")).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "data/README.md", "fixtures/README.md", ...DOCS.map((name) => `docs/${name}`)];

const textOf = (path) => readFileSync(packagePath(path), "utf8");
const proseOf = (page) => textOf(page).replace(/^```[\s\S]*?^```/gm, "");
const missingFrom = (page, names) => names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(textOf(page)));

function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

test("every link leads to a file and a heading", () => {
  const links = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(packagePath(target)) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(isBroken)).toEqual([]);
});

test("the library's page names every export, and every option of rank", () => {
  const lists = textOf("src/index.ts").matchAll(/^export (?:type )?\{([^}]*)\}/gm);
  const exported = [...lists].flatMap(([, list]) => list.match(/\w+(?=\s*(?:,|$))/g));
  expect(exported).toContain("rainAt");
  expect(missingFrom("docs/library.md", [...exported, ...Object.keys(RANK_RULES)])).toEqual([]);
});

test("the architecture names every folder of src and of src/input", () => {
  const entries = ["src", "src/input"].flatMap((path) => readdirSync(packagePath(path), { withFileTypes: true }));
  const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => `${name}/`);
  expect(missingFrom("docs/architecture.md", folders)).toEqual([]);
});
