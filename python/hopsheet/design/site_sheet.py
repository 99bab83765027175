"""The sheet Sites of a designed workbook, from which the next step or design starts."""

from dataclasses import asdict, replace

import numpy as np

from .._kernels import plain_numbers
from ..catalog import quantities as q
from ..catalog.arrays import is_blank
from ..planning.common.labels import fill_with_row_numbers, label_key
from .hop_table import HopTable, clear
from .settings import Settings
from .sites import OPTIONAL, ROLE, SITES, Sites, read_sites

#: What a site gives to each hop that names it. Coordinates go as a pair.
_SHARED = ("lat_{}", "lon_{}"), ("ground_{}_m",), ("max_height_{}_m",)
#: A workbook puts into words only the headers that `plan` knows.
_HEADERS = {"role": "Role", "protected": "Protected", "radius_km": "Radius (km)"}


def split_sites(columns: HopTable, settings: Settings) -> tuple[HopTable, HopTable | None]:
    """The hops less what their sites give, so that it is typed in one place; and the sites.

    An end that is not listed, such as a relay, becomes an optional site.
    """
    try:
        sites, excluded = read_sites(settings, placed=False)
    except ValueError:
        # A step that needs nothing of its own from the sites takes any table that `plan` does.
        return columns, None
    columns, rows = dict(columns), {label_key(name): n for n, name in enumerate(sites.site)}
    for end in "ab":
        names, lat, lon = (columns.get(f"{part}_{end}") for part in ("site", "lat", "lon"))
        if names is None or lat is None or lon is None or "O" in lat.dtype.kind + lon.dtype.kind:
            continue
        for name, *place in zip(names, lat, lon, strict=True):
            if name and label_key(name) not in rows:
                rows[label_key(name)] = len(sites)
                sites += Sites.new([name], lat=place[0], lon=place[1], role=OPTIONAL)
        row = np.array([rows.get(label_key(name), -1) for name in names])
        limits_m = np.nan_to_num(
            sites.max_height_m, nan=settings.values.get("max_height_m", np.nan)
        )
        given = replace(sites, max_height_m=limits_m)
        for group in _SHARED:
            same = [
                columns.get(pattern.format(end), np.nan)
                == np.append(getattr(given, pattern.replace("_{}", "")), np.nan)[row]
                for pattern in group
            ]
            clear(columns, tuple(pattern.format(end) for pattern in group), np.all(same, axis=0))
    table = asdict(sites + excluded)
    table["role"] = ROLE.to_words(table["role"])
    table["protected"] = q.YES_NO.to_words(table["protected"])
    # To `plan`, a site's target_pct looks like a hop's in the wrong table.
    table["site_target_pct"] = table.pop("target_pct")
    # What was not read stays, so that nothing is lost and `plan` can remark on it.
    if read := settings.tables.parsed("sites", SITES):
        names = fill_with_row_numbers(read.values["site"])
        for header, cells in read.unread.items():
            of_site = dict(zip(names, cells, strict=True))
            texts = [of_site.get(name, "") for name in table["site"]]
            table.setdefault(header, np.array(plain_numbers(texts, str), dtype=object))
    return columns, {
        _HEADERS.get(name, name): cells
        for name, cells in table.items()
        if not is_blank(cells).all()
    }
