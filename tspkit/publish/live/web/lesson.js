// A lesson's page. Each board and each cell comes to life as the reader nears it.
import { enliven } from "./boards.js";
import { Cell } from "./cells.js";
import { showProgress } from "./contents.js";
import { wake } from "./waking.js";

function whenNear(element, action) {
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    watcher.disconnect();
    action();
  }, { rootMargin: "400px" });
  watcher.observe(element);
}

export function start(settings) {
  showProgress(settings.exercises);
  const python = wake(settings);
  const lesson = { python, book: new URL(".", location.href).href };
  lesson.cells = settings.cells.map((about) => new Cell(lesson, about));
  lesson.cells.forEach((cell, k) => {
    const element = document.querySelector(`.cell.tag_cell-${k}`);
    const input = element?.querySelector(".cell_input");
    if (input) whenNear(input, () => cell.enliven(element));
  });

  // Only now, or the boards that the reader has scrolled past would be made before the one in view.
  python.addEventListener("change", function ready() {
    if (python.state !== "ready") return;
    python.removeEventListener("change", ready);
    lesson.cells.forEach((cell, k) => {
      for (const place of document.querySelectorAll(`.cell.tag_cell-${k} [data-recipe]`)) {
        whenNear(place, async () => (cell.savedBoard = await enliven(python, place, lesson.book)));
      }
    });
  });
}
