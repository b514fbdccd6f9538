import type { Progress } from "../progress.js";

const BAR_WIDTH = 24;

function inBytes(bytes: number): string {
  return bytes >= 1e9 ? `${(bytes / 1e9).toFixed(2)} GB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function bar(share: number): string {
  return `[${"#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-")}] ${Math.floor(share * 100)}%`;
}

/** "[######------] 50%  0.8 GB of 1.6 GB, 3 s left". */
export function progressLine({ doneBytes, totalBytes, name, afterScan }: Progress, bytesPerSecond: number): string {
  if (afterScan !== undefined) return `${bar(afterScan)}  ranking`;
  const label = name ? `${name} ` : "";
  if (!totalBytes) return `${label}${inBytes(doneBytes)}`;
  const share = Math.min(1, doneBytes / totalBytes);
  const seconds = Math.ceil((totalBytes - doneBytes) / bytesPerSecond);
  const left = !Number.isFinite(seconds)
    ? ""
    : seconds < 100
      ? `, ${seconds} s left`
      : `, ${Math.round(seconds / 60)} min left`;

  return `${label}${bar(share)}  ${inBytes(doneBytes)} of ${inBytes(totalBytes)}${left}`;
}
