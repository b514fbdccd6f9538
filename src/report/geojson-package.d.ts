// @types/geojson describes the format, not the package of the same name.
declare module "geojson/geojson.js" {
  const GeoJSON: {
    parse(item: object, options: { Point: [lat: string, lon: string]; include: string[] }): import("geojson").Feature;
  };
  export default GeoJSON;
}
