"""Run by python.test.ts, against the package as pip installed it. The counts are those of support.ts."""

import inspect
import os
import pickle
import unittest
import warnings
from unittest import mock

import numpy
import pandas

import spikeinfo

COUNTS = [[first, [5, 3, 4, 3, 5][trial % 5]] for trial, first in enumerate([1, 2, 3, 4, 5, 5, 6, 7, 8, 9])]
STIMULUS = [0] * 5 + [2] * 5
NAIVE = 1.6


class Client(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", spikeinfo.SpikeInfoWarning)

    def test_a_frame_gives_tables_a_figure_and_a_session(self):
        frame = pandas.DataFrame(COUNTS, columns=["<b>", "µ 2"])
        result = spikeinfo.fisher(frame, pandas.Series(STIMULUS), session="a lab.spikeinfo", recording_name="day 1")
        self.assertAlmostEqual(result["pairs"][0]["naive"], NAIVE, 12)
        self.assertIn(result["pairs"][0]["biasCorrected"], result.tidy()["value"].tolist())
        self.assertTrue(all(len(table) > 0 for table in result.tables().values()))
        self.assertIn("data:image/svg+xml", pickle.loads(pickle.dumps(result))._repr_html_())
        shown = spikeinfo.show("a lab.spikeinfo")
        self.assertEqual(shown["recordings"][0]["name"], "day 1")
        self.assertEqual(shown["analyses"][0]["result"], result)

    def test_masked_responses_are_missing_and_warnings_point_at_the_caller(self):
        counts = numpy.ma.masked_equal(COUNTS + [[99, 1]], 99)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = spikeinfo.fisher(counts, STIMULUS + [2], missing="drop-trials")
        self.assertAlmostEqual(result["pairs"][0]["naive"], NAIVE, 12)
        self.assertEqual([each.message.code for each in caught], [each["code"] for each in result["warnings"]])
        self.assertEqual({each.filename for each in caught}, {__file__})

    def test_errors_are_pythons_own(self):
        with self.assertRaisesRegex(ValueError, "7") as caught:
            spikeinfo.fisher(COUNTS, STIMULUS, pair=(0, 7))
        self.assertRegex(caught.exception.code, "^[a-z-]+$")
        with self.assertRaisesRegex(TypeError, "pairs"):
            spikeinfo.fisher(COUNTS, STIMULUS, pairs=(0, 2))
        with self.assertRaisesRegex(spikeinfo.InputError, "rows differ"):
            spikeinfo.fisher([[1, 2], [3]], [0, 1])
        with self.assertRaisesRegex(spikeinfo.InputError, "period"):
            spikeinfo.fisher(COUNTS, STIMULUS, period=float("nan"))
        with self.assertRaisesRegex(spikeinfo.InputError, "indexes"):
            spikeinfo.fisher(pandas.DataFrame(COUNTS), pandas.Series(STIMULUS)[::-1])
        with mock.patch.dict(os.environ, SPIKEINFO="absent"), self.assertRaisesRegex(Exception, "set SPIKEINFO"):
            spikeinfo.fisher(COUNTS, STIMULUS)

    def test_signatures_and_help_come_from_the_schemas(self):
        parameters = inspect.signature(spikeinfo.crossed).parameters
        self.assertEqual(list(parameters)[:2], ["data", "stimulus"])
        self.assertEqual((parameters["test_pair"].default, parameters["seed"].default), (None, 0))
        self.assertIn("test_pair : tuple[float | str, float | str]", spikeinfo.crossed.__doc__)
        self.assertIn("fisher_matrix", dir(spikeinfo))
        self.assertIs(pickle.loads(pickle.dumps(spikeinfo.fisher)), spikeinfo.fisher)


unittest.main()
