// Put each line's label beside its end. See components/drawing/legend.py.

const Labels = {
  watched: new WeakSet(),

  place(plot) {
    const list = plot.closest(".picture")?.querySelector(".ends");
    const { xaxis, yaxis } = plot._fullLayout ?? {};
    if (!list?.offsetWidth || !yaxis) return;
    const [top, bottom] = [yaxis._offset, yaxis._offset + yaxis._length];
    const labels = [...list.children].flatMap((item, at) => {
      const { x, y } = plot.data[at] ?? {};
      if (!item.textContent || !y) return [];
      const shown = (height, point) => height !== null && !(x[point] > xaxis.range[1] && xaxis.type === "linear");
      const end = yaxis._offset + yaxis.d2p(y.findLast(shown) ?? 0);
      return [{ item, height: item.offsetHeight, top: Math.max(top, Math.min(bottom, end) - item.offsetHeight / 2) }];
    });
    labels.sort((one, other) => one.top + one.height / 2 - other.top - other.height / 2);
    // Push them apart downward, and then back up from the bottom.
    labels.reduce((free, label) => (label.top = Math.max(label.top, free)) + label.height + 2, top);
    labels.reduceRight((free, label) => (label.top = Math.min(label.top, free - label.height)) - 2, bottom + 24);
    for (const { item, top } of labels) item.style.top = `${top}px`;
  },

  watch() {
    Labels.due = false;
    for (const plot of document.querySelectorAll(".js-plotly-plot")) {
      if (!plot.on) continue;
      if (!Labels.watched.has(plot)) plot.on("plotly_afterplot", () => Labels.place(plot));
      if (!Labels.watched.has(plot) || plot.closest(".picture")?.querySelector(".ends li:not(:empty, [style*=top])")) Labels.place(plot);
      Labels.watched.add(plot);
    }
  },
};

new MutationObserver(() => (Labels.due ||= requestAnimationFrame(Labels.watch))).observe(document.body, { childList: true, subtree: true });
