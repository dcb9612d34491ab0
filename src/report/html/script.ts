/** Runs in the page. It only hides and shows what is there, so the page is whole without it. */
export const script = `
const form = document.getElementById("filters");
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const facets = ["status", "transform", "rule"];

function filter() {
  const text = form.elements.text.value.trim().toLowerCase();
  const chosen = facets.filter((facet) => form.elements[facet].value);
  for (const finding of all("[data-rule]")) {
    finding.hidden =
      !finding.dataset.text.toLowerCase().includes(text) ||
      chosen.some((facet) => finding.dataset[facet] !== form.elements[facet].value);
  }
  const files = all("[data-file]");
  for (const file of files) {
    const named = chosen.length === 0 && file.dataset.file.toLowerCase().includes(text);
    file.hidden = !named && all("li", file).every((finding) => finding.hidden);
  }
  for (const section of all("#urgent, #files")) {
    section.hidden = all(".card", section).every((card) => card.hidden);
  }
  const shown = files.filter((file) => !file.hidden).length;
  form.elements.shown.value = shown + " of " + files.length + " files";
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", (event) => {
  event.preventDefault();
  choose("text", "");
});
form.elements.expand.addEventListener("click", ({ target }) => {
  const open = target.textContent === "Open all";
  for (const file of all("[data-file]")) file.open = open && !file.hidden;
  target.textContent = open ? "Close all" : "Open all";
});

function choose(name, value) {
  for (const other of ["text", ...facets]) form.elements[other].value = other === name ? value : "";
  filter();
}

for (const button of all("[data-filter]")) {
  button.addEventListener("click", () => {
    choose(button.dataset.filter, button.value);
    document.getElementById("listing").scrollIntoView();
  });
}
filter();
`;
