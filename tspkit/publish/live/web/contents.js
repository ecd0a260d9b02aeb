// The book's lists of lessons show which exercises are done.
import { read } from "./work.js";

let exercises = {}; // Their names, by the page of their lesson.

function span(className, textContent) {
  return Object.assign(document.createElement("span"), { className, textContent });
}

// In the sidebar, a count. In the page itself, a link to each exercise.
function marksFor(page, inSidebar) {
  const names = exercises[page];
  const done = names.filter((name) => read(`done:${name}`));
  if (inSidebar) return span("live-done", done.length ? `✓ ${done.length}/${names.length}` : "");
  const marks = span("live-done live-exercises", "");
  for (const name of names) {
    const isDone = done.includes(name);
    const link = Object.assign(document.createElement("a"), {
      href: `${page}#exercise-${name}`,
      textContent: `${isDone ? "✓ " : ""}${name.split(".")[1]}`,
      className: isDone ? "is-done" : "",
    });
    link.setAttribute("aria-label", `Exercise ${name}, ${isDone ? "done" : "not done"}`);
    marks.append(link);
  }
  return marks;
}

export function showProgress(given = exercises) {
  exercises = given;
  for (const old of document.querySelectorAll(".live-done")) old.remove();
  for (const link of document.querySelectorAll(".toctree-l1 > a")) {
    const page = decodeURIComponent(link.pathname.split("/").pop());
    const key = page.endsWith(".html") ? page : `${page}.html`;
    if (!exercises[key]?.length) continue;
    if (link.closest("article")) link.after(marksFor(key, false));
    else link.append(marksFor(key, true));
  }
}
