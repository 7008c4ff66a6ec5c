// Pointing at a row lights up its section in the isometric, and pointing at a pipe lights up its rows.
(() => {
  "use strict";
  const CLOSE_UP_MM = 170; // the least width of paper that the viewer shows
  const viewer = document.getElementById("viewer");
  const sectionsOf = (element) => element.dataset.sections.split(" ");

  const bySection = new Map();
  for (const element of document.querySelectorAll("main [data-sections]")) {
    for (const section of sectionsOf(element)) {
      if (!bySection.has(section)) bySection.set(section, []);
      bySection.get(section).push(element);
    }
  }

  function show(sheet, pipes) {
    const copy = sheet.cloneNode(true);
    if (pipes.length) {
      const boxes = pipes.map((pipe) => pipe.getBBox());
      const paper = sheet.viewBox.baseVal;
      const span = (start, size, least) => {
        const low = Math.min(...boxes.map((box) => box[start]));
        const high = Math.max(...boxes.map((box) => box[start] + box[size]));
        const length = Math.min(paper[size], Math.max(least, 1.3 * (high - low)));
        return [Math.max(0, Math.min(paper[size] - length, (low + high - length) / 2)), length];
      };
      const [x, width] = span("x", "width", CLOSE_UP_MM);
      const [y, height] = span("y", "height", 0.6 * CLOSE_UP_MM);
      copy.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    }
    viewer.replaceChildren(copy);
  }

  let pointed = null;
  let lit = [];
  document.addEventListener("pointerover", (event) => {
    const target = event.target.closest("main [data-sections]");
    if (target === pointed) return;
    pointed = target;
    for (const element of lit) element.classList.remove("lit");
    lit = target ? sectionsOf(target).flatMap((section) => bySection.get(section)) : [];
    for (const element of lit) element.classList.add("lit");

    const drawn = target?.matches("tr") ? lit.filter((element) => element.matches(".plate :not(text)")) : [];
    viewer.classList.toggle("pointing", drawn.length > 0);
    viewer.classList.toggle("above", event.clientY > innerHeight / 2);
    if (drawn.length) {
      const sheet = drawn[0].ownerSVGElement;
      show(sheet, drawn.filter((pipe) => pipe.ownerSVGElement === sheet));
    } else {
      for (const element of viewer.querySelectorAll(".lit")) element.classList.remove("lit");
    }
  });

  const first = document.querySelector(".plate svg");
  if (first) {
    document.body.classList.add("with-viewer");
    show(first, []);
  }

  // A header cannot stick inside a box that scrolls, so only the tables that do not fit get one.
  function fitTables() {
    const boxes = [...document.querySelectorAll(".scroll")];
    const wide = boxes.map((box) => box.firstElementChild.offsetWidth > box.clientWidth);
    boxes.forEach((box, at) => box.classList.toggle("wide", wide[at]));
  }
  addEventListener("resize", fitTables);
  document.fonts.ready.then(fitTables);
})();
