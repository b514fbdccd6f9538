/** How a dataset's gauges behave, as far as the methods must allow for it. docs/method.md has the reasons. */
export interface GaugeHabits {
  /** The share of a month's days that must be measured in full. */
  leastCoverage: number;
  /** A year without rain shows a dead gauge only if it has this many days. */
  leastDryDays: number;
  /** Set when observers skip dry days, so that a sparse month reads wet. */
  skipsDryDays: boolean;
  /** Set when its publisher has already flagged most faulty values. */
  isChecked: boolean;
  /** The local hour, from 1 to 24, at which such a station's day usually ends. */
  hourRead(id: string, lon: number): number;
  /** Set when the number of gauges changes so much that each year must be weighted on its own. */
  changesByYear: boolean;
}
