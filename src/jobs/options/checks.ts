// Checks what a JavaScript caller passes, because types do not bind it.
import { inspect } from "node:util";
import { OptionError } from "../../errors.js";

/** What a value must be, in words and as a test. */
export type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

/** A rule for every option of a function. */
export type Rules<Options> = Readonly<Record<keyof Options, Rule>>;

export const TEXT: Rule = ["a string", (value) => typeof value === "string"];
export const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
export const NUMBER: Rule = ["a number", (value) => typeof value === "number"];
export const WHOLE: Rule = ["a whole number", Number.isSafeInteger];
export const OBJECT: Rule = ["an object", (value) => typeof value === "object" && !!value && !Array.isArray(value)];
export const COLUMN: Rule = ["a column's name or index", (value) => TEXT[1](value) || WHOLE[1](value)];

export const ENCODING: Rule = [
  "a WHATWG label, such as shift_jis, gbk, euc-kr or windows-1251",
  (value) => {
    try {
      // Node knows every label but one.
      return typeof value === "string" && (/^iso-8859-16$/i.test(value) || Boolean(new TextDecoder(value)));
    } catch {
      return false;
    }
  },
];

export function oneOf(choices: readonly unknown[]): Rule {
  return [`one of ${choices.join(", ")}`, (value) => choices.includes(value)];
}

export function listOf([expected, holds]: Rule, leastItems = 0): Rule {
  return [
    `a list${leastItems > 0 ? " that is not empty" : ""}, with each item ${expected}`,
    (value) => Array.isArray(value) && value.length >= leastItems && Array.from(value).every((item) => holds(item)),
  ];
}

export function checkValue(name: string, value: unknown, [expected, holds]: Rule): void {
  if (holds(value)) return;
  const shown = inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 60 });
  throw new OptionError(`${name} must be ${expected}, not ${shown}.`);
}

/** The known name that shares the most pairs of letters with `name`, if it shares half of them. */
function closest(name: string, known: readonly string[]): string | undefined {
  const pairs = (text: string): string[] =>
    [...text.toLowerCase().matchAll(/(?=([a-z]{2}))/g)].map(([, pair]) => pair!);
  const own = pairs(name);
  const likeness = (other: string): number =>
    (2 * pairs(other).filter((pair) => own.includes(pair)).length) / (own.length + pairs(other).length);
  return known.filter((other) => likeness(other) >= 0.5).sort((a, b) => likeness(b) - likeness(a))[0];
}

/** Returns the known options that are not null, and a warning for each unknown name. A wrong value throws. */
export function checkOptions<Options extends object>(
  given: Options | undefined,
  rules: Rules<Options>,
): { options: Options; warnings: string[] } {
  checkValue("options", given ?? {}, OBJECT);
  const options: Record<string, unknown> = {};
  for (const [name, rule] of Object.entries<Rule>(rules)) {
    const value = given?.[name as keyof Options];
    if (value === undefined || value === null) continue;
    checkValue(name, value, rule);
    options[name] = value;
  }
  (options.signal as AbortSignal | undefined)?.throwIfAborted();
  const known = Object.keys(rules);
  const unknown = Object.keys(given ?? {}).filter((name) => !known.includes(name));
  const warnings = unknown.map((name) => {
    const meant = closest(name, known);
    const advice = meant ? `Did you mean "${meant}"?` : `The options are ${known.join(", ")}.`;
    return `There is no option "${name}", so it was ignored. ${advice}`;
  });
  return { options: options as Options, warnings };
}
