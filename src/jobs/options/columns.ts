// Turns what the user says about tables of gauges into the rules for the scan.
import { type GivenColumns, ROLES } from "../../datasets/table/forms.js";
import type { TableRules } from "../../datasets/table/read.js";
import { OptionError } from "../../errors.js";
import { quoted } from "../../wording.js";
import type { TableOptions } from "./options.js";

const EXAMPLE = "as in --columns station=Site,date=Year,Month,Day,rain=Catch";

/** A comma starts a new role only before a word and an equals sign, so a list or a name may hold commas. */
function parseColumns(text: string): [string, string][] {
  return text.split(/,(?=\s*[a-z_]+\s*=)/i).map((pair) => {
    const [, role, column] = /^\s*([a-z_]+)\s*=\s*(.*\S)\s*$/is.exec(pair) ?? [];
    if (!role) throw new OptionError(`--columns takes ROLE=COLUMN, ${EXAMPLE}, and not ${quoted(pair)}.`);
    return [role.toLowerCase(), column!];
  });
}

function rolesOf(columns: GivenColumns | string): GivenColumns | undefined {
  const pairs =
    typeof columns === "string"
      ? parseColumns(columns)
      : Object.entries(columns).filter(([, ref]) => ref !== undefined);
  const roles = pairs.map(([role]) => role);
  const unknown = roles.find((role) => !(ROLES as readonly string[]).includes(role));
  if (unknown)
    throw new OptionError(`--columns has no role ${quoted(unknown)}. The roles are ${ROLES.join(", ")}, ${EXAMPLE}.`);
  const twice = roles.find((role, i) => roles.indexOf(role) < i);
  if (twice) throw new OptionError(`--columns names the role ${twice} twice. Give it once.`);
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

/** `root` is the path of the recordings. */
export function tableRules({ columns, na, inputUnits }: TableOptions, root: string): TableRules {
  return { columns: columns === undefined ? undefined : rolesOf(columns), na: na?.map(String), inputUnits, root };
}
