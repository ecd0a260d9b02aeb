// An exported deck. Python starts only if the lecturer asks "What if?", so a lecture never waits for it.
import { LiveBoard } from "./boards.js";
import { keepOffline, wake } from "./waking.js";

export function start(settings) {
  let python;
  for (const place of document.querySelectorAll(".board-place[data-recipe]")) {
    const corner = place.querySelector(".what-if");
    const button = corner.querySelector("button");
    button.hidden = false;
    button.addEventListener("click", async () => {
      button.disabled = true;
      python ??= wake(settings);
      try {
        await bringToLife(python, place);
        corner.remove();
      } catch (error) {
        corner.querySelector(".live-note").textContent = error.message;
      }
    });
  }
  keepOffline(); // A lecture room's network may fail, so Python is fetched ahead.
}

// The exported board gives way to a live one. The presenter's clicks stay, and now step that.
async function bringToLife(python, place) {
  const exported = place.querySelector(".tspkit-board")?.board;
  const live = new LiveBoard(python, JSON.parse(place.dataset.recipe));
  const element = await live.open(() => exported?.view.steps[exported.stepper.index] ?? null);
  let player = place.querySelector(".tspkit-player");
  if (exported) {
    player.stepsOfStops = exported.view.steps;
    exported.close();
    exported.root.replaceWith(element);
  } else {
    player = Object.assign(document.createElement("div"), { className: "tspkit-player" });
    player.append(element);
    place.querySelector(".figure").replaceWith(player);
  }
  const { board } = live.show();
  player.dispatchEvent(new Event("tspkit-alive", { bubbles: true }));
  if (exported) board.act("mode", "edit");
}
