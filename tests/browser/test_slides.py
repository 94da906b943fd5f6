from browser.lab import picture, slider

CELLS = "jupyterapp.shell.currentWidget.content.widgets"
SHOWN = f"{CELLS}.flatMap((cell, index) => cell.node.offsetHeight ? [index] : [])"
KINDS = f"{CELLS}.map(cell => cell.model.getMetadata('slideshow')?.slide_type)"


def test_a_lesson_can_be_presented_with_a_live_panel(open_notebook):
    with open_notebook("07_repeated_complex_poles.ipynb") as notebook:
        page = notebook.page
        notebook.run_all()
        kinds = page.evaluate(KINDS)
        page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
        notebook.command("deck:start")
        panel, seen, pictures = page.locator(".zt-pole_pair").first, set(), set()
        for _ in kinds:
            notebook.settle(quiet_ms=150)
            shown = page.evaluate(SHOWN)
            assert len(shown) < len(kinds) / 3
            seen.update(shown)
            if panel.is_visible() and not pictures:
                for end in (0, 1):
                    notebook.drag(slider(panel, "a"), end, steps=3)
                    notebook.settle()
                    pictures.add(picture(panel))
                page.evaluate("jupyterapp.shell.currentWidget.content.activeCell.node.focus()")
            page.keyboard.press("ArrowDown")
        notebook.command("deck:stop")
    assert seen == {index for index, kind in enumerate(kinds) if kind not in ("skip", "notes")}
    assert len(pictures) == 2
