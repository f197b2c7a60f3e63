import pytest

from app.tables import read_setups
from tests.app.tables.files import fault, faults, setups

SETUPS = {"families": ["a", "b"], "matrix": [[0, 30], [90, 0]]}


@pytest.mark.parametrize(
    "table",
    [
        ",b,a\na,30,\nb,-,90\n",
        ",a,b,Remarks\na,0,30,checked\nb,90,0,\n",
        "b,a,from\n30,0,a\n0,90,b\n",
        "Washes\n,to,to\nfrom (h),a,b\na,0,0.5\nb,1.5,0\nTotal,1.5,0.5\n",
        "to \\ from,a,b\na,0,90\nb,30,0\n",
        ",a,b\nA,0,30\nb,90,0\n,,\n",
        "Setup time (h);To family;From family\n0,5;b;a\n1:30;a;b\n0;a;a\n",
        "from,to,time\n,,h\na,b,0.5\nb,a,1.5\n",
    ],
)
def test_layouts(table):
    assert setups(table) == SETUPS


def test_families_that_are_numbers():
    assert setups(",1,2\n1,0,2\n2,1,0\n") == {"families": ["1", "2"], "matrix": [[0, 2], [1, 0]]}


def test_a_pair_left_empty_is_not_0():
    assert setups(",a,b\na,,30\nb,,\n") == {
        "changeovers": [{"from_family": "a", "to_family": "b", "duration": 30}]
    }


def test_a_default():
    assert setups("from,to,duration\n*,*,15\n") == {"default": 15}


def test_the_caller_names_columns():
    assert setups("x,y,z\na,b,30\nb,a,90\n", column=["x:from", "y:to", "z:duration"]) == SETUPS


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("from,to,duration\na,b,1\na,b,2\n", "differs from the time in row 2"),
        ("from,to,duration\na,,1\n", "to family"),
        ("from,to,duration\na,b,\n", "empty"),
        ("from,to,duration\na,*,1\n", "one side only"),
        ("from,to,duration\nMaintenance,maintenance,1\n", "no setup"),
        ("from,to,duration,machine\na,b,1,M1\nb,a,1,M2\n", "a table for each machine"),
        ("from,to,duration,unit\na,b,1,h\n", "holds units"),
        ("from,to,duration\n", "no changeover times"),
        ("x,y,z\na,b,1\n", "Header:from"),
        ("a,b,c\n0,5,7\n5,0,3\n7,3,0\n", "across and down"),
    ],
)
def test_refusals(table, cause):
    assert cause in fault(table, read_setups)


def test_errors_in_a_matrix_come_at_once_at_their_cells():
    errors = faults(",a,b\na,0,soon\nb,-1,0\n", read_setups)
    assert [error.pointer for error in errors] == ["/rows/2/b", "/rows/3/a"]


def test_a_unit_in_full_width_brackets():
    assert setups("from \\ to\uff08h\uff09,a,b\na,0,1\nb,2,0\n")["matrix"] == [[0, 60], [120, 0]]
