import pytest

from model.image import boards
from model.rig import Rig


@pytest.fixture(params=list(boards()))
def board(request):
    return boards()[request.param]


@pytest.fixture
def rig(board):
    """Each board in turn, just started."""
    return Rig(board)


@pytest.fixture
def nucleo():
    """One board, for what does not depend on the board's table."""
    return Rig(boards()["nucleo-f411re"])


@pytest.fixture
def quick(rig):
    """Each board, set to get short moves over with."""
    rig.do(*(f"$11{n}=3000" for n in range(3)), *(f"$12{n}=2000" for n in range(3)))
    return rig
