import pytest

from core.errors import InputError
from core.reference import FAULTS, make_device


def test_make_device_passes_over_faults_of_the_other_role_and_names_the_nearest():
    other = next(name for name, fault in FAULTS.items() if fault.role == "onboard")
    assert type(make_device("stm", [other])).__name__ == "Stm"
    with pytest.raises(InputError, match="did you mean 'stm-no-de-request'"):
        make_device("onboard", ["stm-no-de-reqest"])
