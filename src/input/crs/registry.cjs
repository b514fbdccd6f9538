// The build makes a file of its own of the registry, and esbuild exports nothing from an entry point that is JSON.
module.exports = require("../../../data/coordinate-systems.json");
