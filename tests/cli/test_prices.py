import pytest

from deep_kernel_hedging.cli import main


@pytest.fixture
def export(tmp_path):
    path = tmp_path / "export.csv"
    path.write_text("Date,Close,Adj Close\n06/01/2020,101.12345678901234,9\n03/01/2020,,\n02/01/2020,100,9\n")
    return str(path)


@pytest.mark.filterwarnings("always")
def test_prints_closes_in_full_and_remarks_apart(export, capsys):
    assert main(["prices", export, "--date-format", "%d/%m/%Y"]) == 0
    out, err = capsys.readouterr()
    assert out == "date,close\n2020-01-02,100.0\n2020-01-06,101.12345678901234\n"
    for remark in ("Took 'Close' over 'Adj Close'", "%d/%m/%Y", "Rows: 2,", "1 without a price"):
        assert remark in err


def test_an_ambiguous_file_exits_with_2_and_prints_no_prices(export, capsys):
    assert main(["prices", export, "--column", "close"]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert "--date-format %d/%m/%Y or --date-format %m/%d/%Y" in err
