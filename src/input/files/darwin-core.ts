// A Darwin Core archive has one core table. Its other tables repeat the core's records, or add details to them.

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** The files of the core that a meta.xml names. Empty if it describes no such archive. */
export function coreFiles(meta: string): string[] {
  const xml = meta.replace(/<!--.*?(?:-->|$)/gs, "");
  if (!/<(?:\w+:)?archive[\s>]/.test(xml)) return [];
  const core = xml.split(/<\/?(?:\w+:)?core[\s>]/)[1] ?? "";
  return [...core.matchAll(/<(?:\w+:)?location>(?:\s*<!\[CDATA\[)?([^<\]]*)/g)].map(([, name]) =>
    name!
      .trim()
      .replace(/^\.\//, "")
      .replace(/&(amp|lt|gt|quot|apos);/g, (_, entity) => ENTITIES[entity]!),
  );
}
