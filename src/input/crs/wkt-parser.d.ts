declare module "wkt-parser" {
  /** Turns WKT or PROJJSON into the object from which proj4 builds a projection. */
  export default function parse(definition: string | object): Record<string, unknown>;
}
