// The package has no types.
declare module "jstat" {
  const jStat: {
    /** The regularised incomplete beta and lower gamma functions. */
    ibeta(x: number, a: number, b: number): number;
    lowRegGamma(a: number, x: number): number;
    gammaln(x: number): number;
  };
  export default jStat;
}
