import type { ListFormat } from "../../stations/list-format.js";

export const TABLE_LISTS: ListFormat = {
  headerLayout: () => undefined,
  rowLayout: () => undefined,
  columnStarts: () => undefined,
  rowStart: /(?!)/,
  description: "a table with each gauge's id and position",
};
