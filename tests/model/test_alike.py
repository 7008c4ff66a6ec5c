from gasbim.model.alike import kinds


def test_a_kind_does_not_creep_past_a_centimetre():
    lengths_m = [1.006, 1.0, 1.012, 1.009, 1.018]
    assert kinds((m, "flat", [m, 5.0]) for m in lengths_m) == [[1.006, 1.0, 1.009], [1.012, 1.018]]


def test_equal_sums_or_equal_lengths_are_not_enough():
    things = [("a", 1, [1.0, 2.0]), ("b", 1, [2.0, 1.0]), ("c", 2, [1.0, 2.0]), ("d", 1, [1.0, 2.0])]
    assert kinds(things) == [["a", "d"], ["b"], ["c"]]
