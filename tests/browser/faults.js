// Lists what is broken in the open notebook, as lines of the form "cell 3: kind: excerpt".
() => {
  const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
  const RAW_LATEX = /\$\$|\$[^$\n]*[\\^_][^$\n]*\$|\\(frac|begin|left|right|sum|delta|theta)\b/;
  const WIDGET_FAILURE = /Loading widget|Error displaying widget|Click to show javascript error/;
  const faults = [];

  jupyterapp.shell.currentWidget.content.widgets.forEach((cell, index) => {
    const all = selector => [...cell.node.querySelectorAll(selector)];
    const report = (kind, text) =>
      faults.push(`cell ${index}: ${kind}: ${text.trim().replace(/\s+/g, " ").slice(-160)}`);

    for (const output of all('[data-mime-type="application/vnd.jupyter.stderr"]'))
      report("error output", output.textContent);
    for (const output of all('[data-mime-type="application/vnd.jupyter.error"]'))
      report("error output", output.textContent);

    // MathJax prints a command that it does not know in red, and raises no error.
    for (const error of all('mjx-merror, mjx-mtext[style*="color: red"]'))
      report("MathJax error", error.title || error.closest("mjx-container").textContent);

    const outputs = cell.model.outputs?.toJSON() ?? [];
    outputs.forEach((output, position) => {
      if (!output.data?.[WIDGET_VIEW]) return;
      const view = cell.outputArea.widgets[position].node;
      if (!view.querySelector(".jupyter-widgets") || WIDGET_FAILURE.test(view.textContent))
        report("unrendered widget", view.textContent);
    });
    for (const image of all("img"))
      if (image.complete && image.offsetParent && !image.naturalWidth)
        report("broken image", image.alt);

    for (const formula of all("mjx-container > mjx-math")) {
      const page = formula.closest(".jp-OutputArea-output, .jp-MarkdownOutput");
      const excess = formula.getBoundingClientRect().right - page.getBoundingClientRect().right;
      if (excess > 2)
        report(`formula ${Math.round(excess)} px too wide`, formula.parentNode.textContent);
    }

    const prose = ".jp-RenderedMarkdown, .jp-RenderedLatex, .jp-RenderedHTML, .widget-htmlmath";
    for (const block of all(prose)) {
      const copy = block.cloneNode(true);
      copy.querySelectorAll("mjx-container, code, pre, style").forEach(node => node.remove());
      const raw = RAW_LATEX.exec(copy.textContent);
      if (raw) report("raw LaTeX", copy.textContent.substr(raw.index, 80));
    }
  });
  return faults;
}
