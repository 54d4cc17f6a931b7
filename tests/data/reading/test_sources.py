"""Files in the manner of public data from outside finance. Each gives its series as they are."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from tests.data.reading.samples import read

T = 240
NOISE = np.random.default_rng(11).normal(size=(T, 4))
VALUES = (10 + lfilter([1], [1, -0.6], NOISE, axis=0)).round(2)
COUNTS = np.random.default_rng(12).poisson(300, (T, 4))
DAYS, HOURS = (pd.date_range("2021-01-08", periods=T, freq=freq) for freq in "Dh")
WEEKS = pd.date_range("2016-01-04", periods=T, freq="7D")
MONTHS = pd.date_range("1990-01-01", periods=T, freq="MS")
DAY, HOUR, WEEK = pd.Timedelta(days=1), pd.Timedelta(hours=1), pd.Timedelta(days=7)
STEPS = np.arange(T)
PLACES = ["Aba", "Bor", "Cis", "Dun"]


def wide(names, before=None, after=None, values=VALUES):
    series = dict(zip(names, values.T, strict=True))
    return pd.DataFrame({**(before or {}), **series, **(after or {})})


def csv(table, **how):
    return table.to_csv(index=False, **how)


def long(times, name, value, values=VALUES, **columns):
    """The rows of one place after those of another. `columns` have a value for each place."""
    table = {key: np.tile(each, 4) for key, each in times.items()}
    table |= {key: np.repeat(each, T) for key, each in {name: PLACES, **columns}.items()}
    return pd.DataFrame(table | {value: values.T.ravel()})


def spaced(header, table):
    return header + table.to_string(index=False, header=False) + "\n"


def stations():
    table = long(
        {"DATE": DAYS},
        "NAME",
        "TMAX",
        LATITUDE=[40.1, 41.2, 39.5, 38.7],
        ELEVATION=[3, 250, 17, 96],
    )
    return csv(table.assign(TMAX_ATTRIBUTES=",,W"), quoting=1), PLACES, DAY


def buoy():
    parts = {
        "y": HOURS.year,
        "m": HOURS.strftime("%m"),
        "d": HOURS.strftime("%d"),
        "h": HOURS.strftime("%H"),
        "n": "50",
    }
    names = ["WSPD", "GST", "ATMP", "WTMP"]
    header = f"#YY  MM DD hh mm {' '.join(names)} VIS\n#yr  mo dy hr mn m/s m/s degC degC nmi\n"
    return spaced(header, wide(names, parts, {"VIS": 99.0})), names, HOUR


def weather_service():
    names = ["  FX", "  FM", " TMK", " TXK"]
    table = wide(
        names,
        {"STATIONS_ID": 433, "MESS_DATUM": HOURS.strftime("%Y%m%d%H"), "QN_3": 10},
        {"eor": "eor"},
    )
    return csv(table, sep=";"), [name.strip() for name in names], HOUR


def commented_header():
    names = ["FG", "TG", "TN", "TX"]
    top = "# SOURCE: AN INSTITUTE\n# STN LON LAT\n# 260: 5.180 52.100\n#\n"
    top += "# STN,YYYYMMDD,   FG,   TG,   TN,   TX\n#\n"
    return (
        top + csv(wide(names, {"s": 260, "d": DAYS.strftime("%Y%m%d")}), header=False),
        names,
        DAY,
    )


def day_of_year():
    names = ["T2M", "RH2M", "WS2M", "PS"]
    top = "-BEGIN HEADER-\nDates (month/day/year): 01/01/2021 through 08/28/2021\n"
    top += "The value for missing source data: -999\n-END HEADER-\n"
    return top + csv(wide(names, {"YEAR": DAYS.year, "DOY": DAYS.day_of_year})), names, DAY


def logger():
    names = ["AirT", "RH", "WS", "Batt"]
    top = '"TOA5","site","CR1000","123","Std.32","CPU:a.CR1","456","Hourly"\n'
    top += f'"TIMESTAMP","RECORD",{",".join(names)}\n'
    top += '"TS","RN","Deg C","%","m/s","Volts"\n"","","Avg","Smp","Avg","Min"\n'
    return top + csv(wide(names, {"t": HOURS, "r": STEPS + 700}), header=False), names, HOUR


def gauge():
    names = [f"{k}_00060" for k in range(1, 5)]
    table = wide(
        names, {"agency_cd": "USGS", "site_no": "01646500", "datetime": DAYS}, {"4_00060_cd": "A"}
    )
    head, *rows = csv(table, sep="\t").splitlines()
    formats = "\t".join(["5s", "15s", "20d", *["14n"] * 4, "10s"])
    return "\n".join(["# Provisional data", "#", head, formats, *rows]), names, DAY


def air_quality():
    names = ["CO(GT)", "PT08.S1(CO)", "T", "RH"]
    before = {"Date": HOURS.strftime("%d/%m/%Y"), "Time": HOURS.strftime("%H.%M.%S")}
    text = csv(wide(names, before), sep=";", decimal=",").replace("\n", ";;\n")
    return text + ";;;;;;;\n" * 5, names, HOUR


def hours_ending():
    names = ["NO2", "O3", "PM10", "SO2"]
    before = {"Date": HOURS.strftime("%d-%m-%Y"), "time": [f"{h + 1:02}:00" for h in HOURS.hour]}
    return csv(wide(names, before, {"status": "V ugm-3"})), names, HOUR


def city_air():
    names = ["PM2.5", "DEWP", "TEMP", "PRES"]
    parts = {part: getattr(HOURS, part) for part in ("year", "month", "day", "hour")}
    table = wide(names, {"No": STEPS + 1, **parts}, {"cbwd": np.resize(["NW", "SE", "cv"], T)})
    return csv(table), names, HOUR


def forecast_service():
    names = ["temperature_2m", "humidity", "wind", "cloud"]
    hourly = wide(names, {"time": HOURS.strftime("%FT%H:%M")}).to_dict("list")
    units = dict.fromkeys(hourly, "unit")
    return json.dumps({"latitude": 52.5, "hourly_units": units, "hourly": hourly}), names, HOUR


def sensor_lines():
    rows = (
        {"ts": 1_700_000_000 + 10 * k, "node": "a7", "acc": dict(zip("xyzw", row, strict=True))}
        for k, row in enumerate(VALUES.tolist())
    )
    return "\n".join(map(json.dumps, rows)), [f"acc.{axis}" for axis in "xyzw"], pd.Timedelta("10s")


def phone():
    names = ["ax (m/s^2)", "ay (m/s^2)", "az (m/s^2)", "g (m/s^2)"]
    return (
        csv(wide(names, {"Time (s)": STEPS / 50}), float_format="%.9E"),
        names,
        pd.Timedelta("20ms"),
    )


def headset():
    names = [f"EXG Channel {k}" for k in range(4)]
    top = "%Raw EEG Data\n%Number of channels = 4\n%Sample Rate = 250 Hz\n%Board = A\n"
    return top + csv(wide(names, {"Sample Index": (STEPS + 200) % 256})), names, pd.Timedelta("4ms")


def dynamics():
    names = ["Temp", "PotEng", "KinEng", "Press"]
    top = "units real\nrun 24000\nPer MPI rank memory = 3.2 Mbytes\nStep Temp PotEng KinEng Press\n"
    return (
        spaced(top, wide(names, {"Step": 100 * STEPS})) + "Loop time of 2.1 on 4 procs\n",
        names,
        None,
    )


def grace():
    names = ["LJ (SR)", "Coul. recip.", "Potential", "Kinetic En."]
    top = '# made by a program\n@    title "Energies"\n@    xaxis  label "Time (ns)"\n@TYPE xy\n'
    top += "".join(f'@ s{k} legend "{name}"\n' for k, name in enumerate(names))
    return spaced(top, wide(names, {"t": 2.0 * STEPS})), names, pd.Timedelta("2ns")


def collective_variables():
    names = ["phi", "psi", "d1", "d2"]
    top = "#! FIELDS time phi psi d1 d2\n#! SET min_phi -pi\n#! SET max_phi pi\n"
    return spaced(top, wide(names, {"t": 0.5 * STEPS})), names, None


def cases_across():
    labels = {
        "Province/State": ["", "North", "", ""],
        "Country/Region": PLACES,
        "Lat": [1.5, 2.5, 9.1, 4.4],
        "Long": [7.5, 2.2, 3.1, 0.4],
    }
    days = [f"{day.month}/{day.day}/{day:%y}" for day in DAYS]
    table = pd.DataFrame(labels).join(pd.DataFrame(COUNTS.T, columns=days))
    return csv(table), ["Aba", "Bor", "Cis", "Dun"], DAY, COUNTS


def influenza():
    weeks = WEEKS.isocalendar()
    table = long({"YEAR": weeks.year, "WEEK": weeks.week}, "REGION", "ILITOTAL", COUNTS)
    return "PERCENTAGE OF VISITS\n" + csv(table.assign(TYPE="States")), PLACES, WEEK, COUNTS


def notifications():
    table = long({"date": DAYS}, "state", "cases", COUNTS, fips=[1, 2, 4, 5])
    return csv(table.sort_values("date", kind="stable")), PLACES, DAY, COUNTS


def grid_load():
    names = ["Load [MW]", "Solar [MW]", "Wind [MW]", "Hydro [MW]"]
    spans = [f"{hour:%d.%m.%Y %H:%M} - {hour + HOUR:%d.%m.%Y %H:%M}" for hour in HOURS]
    return csv(wide(names, {"Time (CET)": spans}), quoting=1), names, HOUR


def power_system():
    names = ["DE_load", "FR_load", "AT_load", "BE_load"]
    local = HOURS.tz_localize("UTC").tz_convert("Europe/Berlin").strftime("%FT%T%z")
    return (
        csv(wide(names, {"utc_timestamp": HOURS.strftime("%FT%TZ"), "cet_timestamp": local})),
        names,
        HOUR,
    )


def settlement():
    names = ["ND", "TSD", "WIND", "SOLAR"]
    halves = pd.date_range("2021-01-01", periods=T, freq="30min")
    before = {"SETTLEMENT_DATE": halves.strftime("%d-%b-%Y"), "SETTLEMENT_PERIOD": STEPS % 48 + 1}
    return csv(wide(names, before)), names, HOUR / 2


def decimal_years():
    names = ["Global", "North", "South", "Tropics"]
    return (
        csv(wide(names, {"Year": (1990 + (STEPS + 0.5) / 12).round(3)})),
        names,
        pd.offsets.MonthBegin(),
    )


def statistics_office():
    table = long({"TIME_PERIOD": MONTHS.strftime("%Y-%m")}, "geo", "OBS_VALUE", unit=["GWH"] * 4)
    return (
        csv(table.assign(OBS_FLAG="", UPDATED="12/03/24 23:00:00")),
        PLACES,
        pd.offsets.MonthBegin(),
    )


SOURCES = [
    *(stations, buoy, weather_service, commented_header, day_of_year, logger, gauge, air_quality),
    *(hours_ending, city_air, forecast_service, sensor_lines, phone, headset, dynamics, grace),
    *(collective_variables, cases_across, influenza, notifications, grid_load, power_system),
    *(settlement, decimal_years, statistics_office),
]


@pytest.mark.parametrize("source", SOURCES)
def test_the_series_their_names_and_their_step(source):
    text, names, step, *values = source()
    panel = read(text)
    assert list(panel.frame) == names, panel.notes
    np.testing.assert_allclose(panel.frame, values[0] if values else VALUES)
    assert panel.step == step, panel.notes
    assert [warning for warning in panel.warnings if "counters" not in warning] == []
