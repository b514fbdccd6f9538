import type { Dataset, DatasetName } from "./dataset.js";
import { GHCN_DOWNLOADS, HCN_DOWNLOADS } from "./ghcn/addresses.js";
import { ghcn } from "./ghcn/dataset.js";
import { GSOD_DOWNLOADS } from "./gsod/addresses.js";
import { gsod } from "./gsod/dataset.js";

export const DATASETS: Readonly<Record<DatasetName, Dataset>> = { gsod, ghcn };

/** What `fetch --dataset` can name. */
export const DOWNLOADS = { gsod: GSOD_DOWNLOADS, ghcn: GHCN_DOWNLOADS, hcn: HCN_DOWNLOADS } as const;
