"""What a script may rely on under MipKit. It runs in a folder that has input.json and Tables."""

import contextlib
import glob
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import tracemalloc
import unittest
from unittest import mock

import cmor
import netCDF4
import numpy as np

VALUES = 280 + np.arange(24, dtype="f4").reshape(2, 3, 4)


def start(action=cmor.CMOR_REPLACE, **options):
    cmor.setup("Tables", action, create_subdirectories=0, logfile="cmor.log", **options)
    cmor.dataset_json("input.json")
    cmor.load_table("CMIP6_day.json")


def define(times=(0.5, 1.5), units="K", rows=3, columns=4, **options):
    def cells(entry, units, edges):
        return cmor.axis(entry, units, coord_vals=(edges[1:] + edges[:-1]) / 2, cell_bounds=edges)

    since = "days since 2000-01-01"
    time = cells("time", since, np.arange(times[0] - 0.5, times[-1] + 1)) if times else cmor.axis("time", since)
    north = cells("latitude", "degrees_north", np.linspace(-90, 90, rows + 1))
    east = cells("longitude", "degrees_east", np.linspace(0, 360, columns + 1))
    return cmor.variable("tas", units, [time, north, east], **options)


def finish(variable, values=VALUES, **options):
    cmor.write(variable, values, **options)
    return cmor.close(variable, file_name=True)


def read(path, name="tas"):
    with netCDF4.Dataset(path) as file:
        return file[name][:]


def log():
    with open("cmor.log") as file:
        return file.read()


def in_worker(first):
    return finish(define((first + 0.5, first + 1.5)), VALUES + first)


class Behaviour(unittest.TestCase):
    def setUp(self):
        start()
        shutil.rmtree("out", ignore_errors=True)

    @contextlib.contextmanager
    def refused(self, reason):
        with self.assertRaisesRegex(cmor.CMORError, reason):
            yield
        self.assertEqual([name for _, _, names in os.walk("out") for name in names], [])

    def test_any_kind_of_array_gives_the_same_values(self):
        wide = np.repeat(VALUES, 2, axis=2)
        for values in [
            VALUES.tolist(),
            VALUES.astype(">f8"),
            VALUES.astype("i2"),
            wide[..., ::2],
            np.asfortranarray(VALUES),
            VALUES.ravel(),
        ]:
            np.testing.assert_array_equal(read(finish(define(), values)), VALUES)

    def test_a_mask_is_kept_without_a_missing_value(self):
        masked = np.ma.masked_greater(VALUES, 300)
        for values in [masked, list(masked), masked.astype("i4"), masked.filled(np.nan)]:
            np.testing.assert_array_equal(read(finish(define(), values)).mask, VALUES > 300)

    def test_a_contiguous_array_is_not_copied(self):
        values, variable = np.full((2, 500, 1000), 280, "f4"), define(rows=500, columns=1000)
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        finish(variable, values)
        self.assertLess(tracemalloc.get_traced_memory()[1], values.nbytes / 8)

    def test_an_array_may_be_changed_as_soon_as_write_returns(self):
        variable, values = define(np.arange(0.5, 12).tolist(), rows=500, columns=1000), np.empty((1, 500, 1000), "f4")
        for step in range(12):
            values[:] = 280 + step
            cmor.write(variable, values, 1)
        values[:] = 0
        written = read(cmor.close(variable, file_name=True))
        self.assertTrue((written == 280 + np.arange(12)[:, None, None]).all())

    def test_a_shape_that_does_not_fit_is_refused(self):
        with self.refused(r"shape \(2, 4, 3\), but its axes give \(2, 3, 4\)"):
            finish(define(), VALUES.reshape(2, 4, 3))

    def test_a_fill_value_that_is_not_declared_is_refused(self):
        with self.refused("-999.*missing_value"):
            finish(define(), np.where(VALUES > 300, -999, VALUES))

    def test_units_that_cannot_be_converted_are_refused(self):
        with self.refused("'m'"):
            finish(define(units="m"))

    def test_an_experiment_without_a_parent_says_so_throughout(self):
        cmor.set_cur_dataset_attribute("parent_source_id", "PCMDI-test-1-0")
        cmor.set_cur_dataset_attribute("branch_time_in_parent", 365.0)
        with netCDF4.Dataset(finish(define())) as file:
            self.assertEqual((file.parent_source_id, file.branch_time_in_parent), ("no parent", 0))

    def test_a_gap_in_time_is_refused(self):
        variable = define(None)
        cmor.write(variable, VALUES[0], time_vals=[0.5], time_bnds=[0, 1])
        with self.refused("2000-01-03"):
            cmor.write(variable, VALUES[1], time_vals=[2.5], time_bnds=[2, 3])

    def test_what_is_not_supported_is_refused_by_name(self):
        with self.refused("leap_year"):
            cmor.set_cur_dataset_attribute("leap_year", 2000)

    def test_the_preserve_mode_keeps_a_file(self):
        path = finish(define())
        start(cmor.CMOR_PRESERVE)
        with self.assertRaisesRegex(cmor.CMORError, "exists.*CMOR_REPLACE"):
            finish(define(), VALUES + 1)
        np.testing.assert_array_equal(read(path), VALUES)

    def test_the_append_mode_lengthens_a_file(self):
        first = finish(define())
        start(cmor.CMOR_APPEND)
        path = finish(define((2.5, 3.5)), VALUES + 1, file_suffix=first)
        self.assertEqual(glob.glob("out/*"), [path])
        self.assertTrue(path.endswith("_20000101-20000104.nc"))
        np.testing.assert_array_equal(read(path), np.concatenate([VALUES, VALUES + 1]))

    def test_the_append_mode_lengthens_a_netcdf3_file(self):
        start(cmor.CMOR_REPLACE_3)
        first = finish(define())
        start(cmor.CMOR_APPEND_3)
        with netCDF4.Dataset(finish(define((2.5, 3.5)), VALUES + 1, file_suffix=first)) as file:
            self.assertEqual(file.data_model, "NETCDF3_CLASSIC")
            np.testing.assert_array_equal(file["tas"][:], np.concatenate([VALUES, VALUES + 1]))

    def test_what_only_mipkit_objects_to_is_a_warning_unless_it_is_strict(self):
        path = finish(define(positive="up"))
        self.assertRegex(log(), "Warning.*positive")
        os.remove(path)
        start(exit_control=cmor.CMOR_EXIT_ON_WARNING)
        with self.refused("positive"):
            finish(define(positive="up"))
        with mock.patch.dict(os.environ, MIPKIT_STRICT="1"):
            self.assertIn("positive has no effect", self.child("finish(define(positive='up'))").stderr)

    def test_storage_is_as_asked(self):
        variable = define()
        cmor.set_deflate(variable, 0, 1, 4)
        cmor.set_chunking(variable, [2, 3, 2])
        cmor.set_quantize(variable, 3, 4)
        with netCDF4.Dataset(finish(variable, VALUES + 0.5)) as file:
            self.assertEqual(file["tas"].chunking(), [2, 3, 2])
            self.assertEqual([file["tas"].filters()[key] for key in ["shuffle", "complevel"]], [False, 4])
            np.testing.assert_array_equal(file["tas"][:], np.round((VALUES + 0.5) / 16) * 16)
            self.assertNotIn("cmor_version", file.ncattrs())

    def test_workers_write_with_their_parents_definitions(self):
        cmor.dataset_json(shutil.copy("input.json", "fleeting.json"))
        os.remove("fleeting.json")
        finish(define((10.5, 11.5)))
        with multiprocessing.get_context("fork").Pool(2) as pool:
            paths = pool.map_async(in_worker, [0, 2, 4]).get(120)
        for first, path in zip([0, 2, 4], paths, strict=True):
            np.testing.assert_array_equal(read(path), VALUES + first)

    def test_an_unclosed_or_killed_write_leaves_no_file_that_looks_finished(self):
        self.child("cmor.write(define(), VALUES)")
        self.assertIn("call of close", log())
        self.assertEqual([name for _, _, names in os.walk("out") for name in names], [])
        killed = self.child("cmor.write(define(), VALUES); os.kill(os.getpid(), signal.SIGKILL)")
        self.assertEqual(killed.returncode, -signal.SIGKILL)
        self.assertEqual([name for _, _, names in os.walk("out") for name in names if name.endswith(".nc")], [])

    def child(self, code):
        command = [sys.executable, "-B", "-c", f"from behaviour import *; start(); {code}"]
        here = os.pathsep.join([os.environ["PYTHONPATH"], os.path.dirname(__file__)])
        return subprocess.run(command, env=os.environ | {"PYTHONPATH": here}, capture_output=True, text=True)


if __name__ == "__main__":
    unittest.main()
