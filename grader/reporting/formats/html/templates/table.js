// Sorting and searching for the table of students. The table is complete without this script.
for (const section of document.querySelectorAll(".grader [data-students]")) {
  const body = section.querySelector("tbody");
  const headers = [...section.querySelectorAll("thead th")];
  const input = section.querySelector("input");
  const normalise = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
  const rows = [...body.rows].map((element) => {
    const cells = [...element.cells].map((cell) => cell.textContent.trim());
    return { element, cells, text: normalise(cells.join(" ")) };
  });

  function search() {
    const words = normalise(input.value).split(/\s+/);
    for (const row of rows) row.element.hidden = !words.every((word) => row.text.includes(word));
    const shown = rows.filter((row) => !row.element.hidden).length;
    section.querySelector("[role=status]").textContent =
      `Showing ${shown.toLocaleString("en")} of ${rows.length.toLocaleString("en")}`;
  }

  function sort(header, column) {
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    const compare = header.classList.contains("number") ? (a, b) => a - b : collator.compare;
    for (const other of headers) other.removeAttribute("aria-sort");
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    // Blank cells go last in both directions, because a missing score is not a low score.
    rows.sort((first, second) => {
      const a = first.cells[column];
      const b = second.cells[column];
      if (a && b) return sign * compare(a, b);
      return Number(a === "") - Number(b === "");
    });
    body.replaceChildren();
    for (const row of rows) body.append(row.element);
  }

  headers.forEach((header, column) => {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...header.childNodes);
    button.addEventListener("click", () => sort(header, column));
    header.append(button);
  });
  input.addEventListener("input", search);
  section.querySelector(".search").hidden = false;
  search();
}
