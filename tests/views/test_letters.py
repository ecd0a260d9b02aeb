"""Our table of the letters' widths, against the font itself."""

import string

import pytest
from PIL import ImageFont

from tspkit.views.letters import width_of
from tspkit.views.png import fonts


@pytest.mark.parametrize("bold", [False, True])
def test_a_letter_is_given_the_room_that_the_font_needs(bold):
    font = ImageFont.truetype(fonts()[bold], 1000)
    for letter in string.ascii_letters + string.digits + string.punctuation + " ∞→θé":
        assert width_of(letter, 1000, bold=bold) == pytest.approx(font.getlength(letter), abs=25)
