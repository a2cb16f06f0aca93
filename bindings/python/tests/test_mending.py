"""Repair, typed grids, merging, joining, checking and explaining."""

import dataclasses
import io
import pickle

import numpy as np
import pytest
from PIL import Image

import qrmend
from support import HALVES, URL, file_of, grey, halves, ruined, texts

LONG = "a message that is too long for one small symbol"


def test_repair_gives_the_symbol_module_for_module():
    code = qrmend.encode(URL, level="H", mask=6)
    worn = qrmend.damage(code.to_picture(scale=4), blot=15, seed=7)
    assert worn != qrmend.damage(code.to_picture(scale=4), blot=15, seed=8)
    assert qrmend.repair(worn) == code


def test_repair_tells_why_it_cannot():
    with pytest.raises(qrmend.UnreadableError, match="more codewords") as raised:
        qrmend.repair(ruined(), effort="fast")
    assert pickle.loads(pickle.dumps(raised.value)).unread[0].cause == "too_damaged"
    with pytest.raises(ValueError, match="2 different codes"):
        qrmend.repair(np.hstack([grey("a"), grey("b")]), effort="fast")


def test_a_typed_grid_with_unknown_modules_and_a_prefix():
    text = "ticket://example.org/walrus/7701"
    rows = qrmend.encode(text, level="L").to_text("grid").split()
    rows[9:] = [row[:19] + "????" + row[23:] for row in rows[9:]]
    rows[9:17] = [row[:23] + "??" for row in rows[9:17]]
    grid = qrmend.Grid("\n".join(rows))
    assert texts(grid) == []
    [found] = qrmend.decode(grid, prefix="ticket:/")
    assert (found.text, found.unit, found.repairs.errors) == (text, "module", 0)
    assert found.repairs.erasures > 0
    assert texts(str(grid).encode("utf-16"), prefix=b"ticket:/") == [text]


def test_a_pattern_or_siblings_stand_in_for_what_is_lost():
    def label(serial):
        text = f"{serial:06};lot=A7;site=north-quay;bay=chilled-goods;qty=12"
        return text, qrmend.encode(text, level="L")

    (text, code), (_, sibling) = label(4217), label(4216)
    rows = code.to_text("grid").split()
    grid = qrmend.Grid("\n".join(rows[:9] + [row[:19] + "?" * 10 for row in rows[9:]]))
    assert texts(grid) == []
    assert texts(grid, pattern=r"\d{6}" + text[6:]) == [text]
    for like in [sibling, [sibling], qrmend.decode(sibling)]:
        assert texts(grid, like=like) == [text]
    with pytest.raises(ValueError, match="backreferences"):
        qrmend.decode(grid, pattern=r"(a)\1")
    with pytest.raises(ValueError, match="item 2 of `like`"):
        qrmend.decode(grid, like=[sibling, grid])


def test_a_grid_is_no_picture():
    with pytest.raises(qrmend.InputError, match="grid"):
        qrmend.damage(qrmend.Grid(qrmend.encode(URL).to_text("grid")))


def test_a_grid_with_a_short_row_is_refused():
    rows = qrmend.encode("hello").to_text("grid").split()
    rows[6] = rows[6][1:]
    with pytest.raises(qrmend.InputError, match=r"(row|line) 7"):
        qrmend.decode(qrmend.Grid("\n".join(rows)))


def test_corners_stand_in_for_finders():
    array = grey("no finder is left of this one", scale=6)
    for x, y in [(24, 24), (156, 24), (24, 156)]:
        array[y : y + 42, x : x + 42] = 0
    outline = np.array([(20, 26), (200, 22), (195, 200), (25, 196)])
    assert texts(array, corners=outline) == ["no finder is left of this one"]


def test_views_merge():
    upper, lower = halves()
    assert texts(upper) == texts(lower) == []
    alone, merged = qrmend.merge([upper, grey(), file_of(lower)])
    assert (alone.text, alone.views) == (URL, ((1, 1),))
    assert (merged.text, merged.views) == (HALVES, ((0, 1), (2, 1)))
    assert pickle.loads(pickle.dumps(merged)) == merged


def test_the_frames_of_one_file_merge():
    [merged] = qrmend.Merger().add(file_of(*halves(), format="GIF"))
    assert (merged.text, merged.views) == (HALVES, ((0, 1), (0, 2)))


def test_a_broken_view_loses_no_other():
    with pytest.raises(qrmend.InputError) as raised:
        qrmend.merge([grey(), b"broken"])
    assert [found.text for found in raised.value.found] == [URL]


def test_parts_join():
    arrays = [np.asarray(code.to_picture(scale=3)) for code in qrmend.encode_parts(LONG, version=1)]
    report = qrmend.examine(np.hstack(arrays[::-1]))
    assert [found.part.number for found in report.found] == [4, 3, 2, 1]
    assert [(joined.text, joined.parts) for joined in report.joined] == [(LONG, 4)]
    assert qrmend.join(pickle.loads(pickle.dumps(report.found))) == report.joined[0]
    assert qrmend.join(map(dataclasses.replace, report.found)) == report.joined[0]
    assert report.joined[0].parity_checked
    with pytest.raises(qrmend.UnreadableError, match="not every symbol is a part"):
        qrmend.join(qrmend.decode(grey()))
    with pytest.raises(qrmend.UnreadableError, match="part 4 of 4 is missing"):
        qrmend.join(report.found[1:])
    assert qrmend.examine(np.hstack(arrays[1:])).warnings == ["part 1 of 4 is missing"]


def test_check():
    [good] = qrmend.check(qrmend.encode(URL).to_png(scale=6, dpi=300))
    assert good
    assert (good.found.text, good.flaws, good.quiet_zone) == (URL, (), 4)
    assert good.module_millimetres == pytest.approx(6 / 300 * 25.4, rel=0.02)
    [bad] = qrmend.check(255 - grey(), dpi=1200)
    assert not bad
    assert {flaw.name for flaw in bad.flaws if flaw.fatal} == {"inverted", "small_print"}
    with pytest.raises(qrmend.UnreadableError):
        qrmend.check(ruined())


def test_explanations_are_pictures():
    grid = qrmend.Grid(qrmend.encode(URL).to_text("grid"))
    pictures = [*map(qrmend.explain, [grey(), ruined(), grid]), qrmend.explain_merged(halves())]
    assert len(set(pictures)) == 4
    assert all(picture.channels == 3 and picture.width > 500 for picture in pictures)


def test_a_picture_saves_as_png(tmp_path):
    picture = qrmend.damage(grey(), scratch=1)
    picture.save(tmp_path / "worn.png")
    assert (tmp_path / "worn.png").read_bytes() == picture._repr_png_()
    assert np.array_equal(Image.open(io.BytesIO(picture.to_png())), picture)
    with pytest.raises(ValueError, match="PNG"):
        picture.save(tmp_path / "worn.jpg")
