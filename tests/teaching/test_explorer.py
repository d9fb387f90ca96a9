import matplotlib.pyplot as plt
import pytest

from reliability_lessons import InputError, life, teaching

NOTEBOOK_VARIABLE = 3


def curve(shape, times):
    plt.subplots(figsize=(2, 1))[1].plot(life.Weibull(shape, 1).reliability(times))
    return f"<{len(times)} times>"


def test_redraws_from_its_own_copy_of_the_data():
    times = [0.1, 0.5, 2]
    explorer = teaching.explore(curve, shape=teaching.slider("shape", 0, 5, 1), times=times)
    first, figures = bytes(explorer.picture.value), plt.get_fignums()
    times.clear()
    explorer.controls["shape"].value = 3
    assert bytes(explorer.picture.value) != first and "&lt;3 times&gt;" in explorer.message.value

    explorer.controls["shape"].value = 0
    assert "No answer" in explorer.message.value and explorer.picture.layout.display == "none"
    explorer.controls["shape"].value = 1
    assert bytes(explorer.picture.value) == first and explorer.picture.layout.display is None
    assert plt.get_fignums() == figures


@pytest.mark.parametrize("draw", [lambda x: [NOTEBOOK_VARIABLE for _ in range(x)], lambda x: curve(x, [1])])
def test_refuses_the_notebooks_variables_and_functions(draw):
    with pytest.raises(InputError, match="reads the notebook's"):
        teaching.explore(draw, x=teaching.slider("x", 1, 2, 1))


@pytest.mark.parametrize(
    "control",
    [teaching.slider("x", 1, 10, 5), teaching.log_slider("x", 1, 10, 5), teaching.choice("x", [5, 10, 6])],
)
def test_a_fault_is_a_message_to_the_student_and_an_error_in_the_sweep(control, monkeypatch):
    def draw(x):
        plt.subplots(figsize=(1, 1))[1].plot([1 / (x - 10)])

    monkeypatch.delenv("RELIABILITY_LESSONS_SWEEP")
    explorer = teaching.explore(draw, x=control)
    with pytest.raises(ZeroDivisionError):
        explorer.sweep()
    assert "could not be drawn" in explorer.message.value
