// The frame of every page: one file that works offline, and reads and prints without its script.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { OUTPUT_FILES } from "../../output/result-kind.js";
import { packagePath } from "../../package-path.js";
import { html, Markup } from "./markup.js";

export function page(title: string, body: Markup): string {
  const script = readFileSync(packagePath("dist/report-client.js"), "utf8");
  const style = readFileSync(packagePath("dist/report-style.css"), "utf8");
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`;
  return html`${new Markup(OUTPUT_FILES["report.html"])}
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}"><link rel="icon" href="data:,">
<title>${title}</title><style>${new Markup(style)}</style></head>
<body><main>${body}</main><script>${new Markup(script)}</script></body></html>
`.text;
}
