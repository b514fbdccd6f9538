import type { Dataset, DatasetName } from "./dataset.js";
import { gsod } from "./gsod/dataset.js";

export const DATASETS: Readonly<Record<DatasetName, Dataset>> = { gsod };
