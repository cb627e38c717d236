import pytest

import battery
from support.manual import stated_row


def test_the_manual_states_the_currents_that_the_simulator_counts():
    columns = [battery.counted_ma(battery.counts_per_second(scene)) for scene in battery.SCENES]
    for part in columns[0]:
        stated = stated_row("docs/budget.md", "mA", part)[: len(columns)]
        assert [column[part] for column in columns] == pytest.approx(stated, abs=0.02), part
