from hippoviz.ui.views.tree import h, table, to_html


def test_text_and_attributes_never_become_markup():
    tree = h("p.one.two", "<b>&", title='"><i>')
    assert to_html(tree) == '<p class="one two" title="&quot;&gt;&lt;i&gt;">&lt;b&gt;&amp;</p>'


def test_a_table_wraps_its_cells_unless_they_are_cells_already():
    assert to_html(table(["td"], [[h("th", "a"), h("b", "c")]])) == (
        "<table><thead><tr><th>td</th></tr></thead>"
        "<tbody><tr><th>a</th><td><b>c</b></td></tr></tbody></table>"
    )
