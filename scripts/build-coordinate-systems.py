"""Rebuilds data/coordinate-systems.json from PROJ's database. Run `pip install pyproj==3.7.2` first."""
import json
import re
import sqlite3
import warnings
from math import radians
from pathlib import Path

from pyproj import CRS, Geod, datadir
from pyproj.database import query_crs_info
from pyproj.exceptions import CRSError
from pyproj.transformer import TransformerGroup

warnings.simplefilter("ignore")
database = sqlite3.connect(Path(datadir.get_data_dir()) / "proj.db")

# A datum that lies closer than this to WGS 84 everywhere, as NAD83 and ETRS89 do, is taken for it.
SAME_METRES = 5


def parameters_of(step):
    """A step as a shift, a rotation of the position vector about the Earth's centre, and a change of scale."""
    given = dict(re.findall(r"(\w+)=(\S+)", step))
    shift, turn, pivot = ([float(given.get(prefix + axis, 0)) for axis in "xyz"] for prefix in ["", "r", "p"])
    scale = float(given.get("s", 0))
    if given.get("convention") == "coordinate_frame":
        turn = [-angle for angle in turn]
    for i, j, k in [(0, 1, 2), (1, 2, 0), (2, 0, 1)]:
        shift[i] -= scale / 1e6 * pivot[i] + radians((turn[j] * pivot[k] - turn[k] * pivot[j]) / 3600)
    return [-value if step.startswith("inv ") else value for value in [*shift, *turn, scale]]


def helmert(pipeline):
    """The seven numbers of +towgs84, or None if the pipeline needs more than that. Small steps add up."""
    if re.search(r"grid|molodensky|geogoffset|horner|affine|tinshift|deformation", pipeline):
        return None
    steps = [parameters_of(step) for step in pipeline.split(" step ") if re.search("proj=(helmert|molobadekas)", step)]
    return ",".join(f"{round(sum(values), 6):.10g}" for values in zip([0] * 7, *steps))


def moves(transformer, area):
    lon, lat = area.west, (area.south + area.north) / 2
    return Geod(ellps="WGS84").inv(lon, lat, *transformer.transform(lon, lat))[2] > SAME_METRES


def shifts_of(crs, target):
    """Each shift as [towgs84, accuracy in metres, west, south, east, north], the most accurate first."""
    group = TransformerGroup(crs, target, always_xy=True)
    usable = [one for one in group.transformers if one.accuracy >= 0 and one.area_of_use and helmert(one.definition)]
    if not usable:
        return None
    if not any(moves(one, one.area_of_use) for one in usable):
        return []
    rows = [[helmert(one.definition), round(one.accuracy, 2), *one.area_of_use.bounds] for one in usable]
    return sorted(rows, key=lambda row: row[1])


def describe_datum(crs):
    aliases = database.execute(
        """SELECT alt_name FROM alias_name JOIN geodetic_datum USING (auth_name, code)
        WHERE table_name = 'geodetic_datum' AND name IN (?1, ?1 || ' ensemble')""",
        (crs.datum.name,),
    )
    names = [crs.name, crs.datum.name, *(name for (name,) in aliases)]
    shifts = shifts_of(crs, "EPSG:4326")
    # Some European datums are tied only to ETRS89, which is within a metre of WGS 84.
    return {"names": list(dict.fromkeys(names)), "shifts": shifts_of(crs, "EPSG:4258") if shifts is None else shifts}


systems, datums, places = {}, [], {}
kinds = ["GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "PROJECTED_CRS", "COMPOUND_CRS"]
found = [info for authority in ["EPSG", "ESRI"] for kind in kinds for info in query_crs_info(authority, kind, allow_deprecated=True)]
# Current systems come first, so that each datum is described by one of them.
for info in sorted(found, key=lambda info: info.deprecated):
    crs = CRS.from_authority(info.auth_name, info.code)
    flat = crs.sub_crs_list[0] if crs.is_compound else crs
    try:
        definition = flat.to_proj4()
    except CRSError:
        continue
    base = flat.geodetic_crs
    if not definition or not 6.3e6 < base.ellipsoid.semi_major_metre < 6.4e6:
        continue
    datum = base.datum.name.removesuffix(" ensemble")
    if datum not in places:
        places[datum] = len(datums)
        datums.append(describe_datum(base))
    definition = definition.replace("+datum=NAD27", "+ellps=clrk66").replace("+datum=NAD83", "+ellps=GRS80")
    definition = re.sub(r" \+(?:no_defs|type=crs|wktext|units=m\b|(?:datum|towgs84|nadgrids)=\S+|[xy]_0=0(?!\S))", "", definition)
    if flat.is_geographic and flat.axis_info[0].unit_name == "grad":
        definition += " +units=grad"
    systems.setdefault(int(info.code), [crs.name, places[datum], definition])


def compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


datum_lines = ",\n".join(map(compact, datums))
system_lines = ",\n".join(f'"{code}":{compact(row)}' for code, row in sorted(systems.items()))
target = Path(__file__).parent.parent / "data" / "coordinate-systems.json"
target.write_text(f'{{"datums":[\n{datum_lines}\n],"systems":{{\n{system_lines}\n}}}}\n', encoding="utf-8")
print(f"{len(systems)} systems on {len(datums)} datums")
