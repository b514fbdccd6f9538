import { join } from "node:path";
import { fileURLToPath } from "node:url";

// This module sits one folder below the package root, both as source (src/) and inside the bundle (dist/).
const root = fileURLToPath(new URL("..", import.meta.url));

/** The absolute path of a file that ships with the package, wherever the package is installed. */
export function packagePath(relative: string): string {
  return join(root, relative);
}
