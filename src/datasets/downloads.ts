import { GHCN_DOWNLOADS, HCN_DOWNLOADS } from "./ghcn/addresses.js";
import { GSOD_DOWNLOADS } from "./gsod/addresses.js";

/** What `fetch --dataset` can name. */
export const DOWNLOADS = { gsod: GSOD_DOWNLOADS, ghcn: GHCN_DOWNLOADS, hcn: HCN_DOWNLOADS } as const;
